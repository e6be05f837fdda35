// Package planning answers the questions that come before a matched study: how many pairs it needs, how much bias
// it could withstand, and whether cross-screening is likely to beat a Bonferroni correction.
//
// Only [Pilot] takes data. Equation and section numbers refer to Zhao, Small and Rosenbaum, "Cross-screening in
// observational studies that test many hypotheses" (arXiv:1703.02078). Throughout, κ = Γ/(1+Γ).
package planning
