# The example of Zhao, Small and Rosenbaum, arXiv:1703.02078 (version of 25 February 2017).
# The data are public and are not bundled: report build fish --download
version: 1
title: Fish consumption and 46 biomarkers
abstract: >-
  Do people who eat much fish differ in their blood chemistry from similar people who eat almost none, by more than
  multiple testing or hidden bias could explain? This report recomputes the example with which Zhao, Small and Rosenbaum
  introduced cross-screening, sets each number that they printed beside ours, and asks how much their result owes to
  the random split.
template: report.md

# The published Table 1 takes this seed, the sampler of R 3.5, and ties as R sees them.
seed: 11
split: {rng: r-3.5}
ties: binary
gamma: [1, 1.25, 9, 11]

data:
  layout: match-list
  file: nhanes.fish.rda
  sha256: 741b4957b40729dbd2976e382c4019f0bd07d7ef53786036b13755b298402090
  url: https://raw.githubusercontent.com/cran/CrossScreening/7e8f60aac25466c21506ce1f24b53d410f1ad868/data/nhanes.fish.rda
  matches:
    file: nhanes.fish.match.rda
    sha256: 223799b6a3f970b85543e4bff6929c52a554aaf2745650d78a3ac037affc2668
    url: https://raw.githubusercontent.com/cran/CrossScreening/7e8f60aac25466c21506ce1f24b53d410f1ad868/data/nhanes.fish.match.rda
    treated: treated
    control: control
  treatment: fish.level
  treated: high
  description: >-
    The treated are adults who ate more than 12 servings of fish or shellfish in a month, and their controls ate at most one.
  credit: >-
    the US National Health and Nutrition Examination Survey (NHANES) 2013–2014, as prepared and matched by Zhao and Rosenbaum
    for the R package CrossScreening 0.1.1.
  outcomes: ["o.*"]
  covariates: [age, income, education, smoking.now]
  transform: log2
  add_one_if_zero: true
  labels:
    age: Age (years)
    income: Income (× poverty level)
    education: Education (1 to 5)
    smoking.now: Cigarettes a month
    o.LBXSAL: Albumin
    o.LBXSBU: Blood urea nitrogen
    o.LBXSCA: Total calcium
    o.LBXSCH: Cholesterol
    o.LBXSCK: Creatine phosphokinase
    o.LBXSCR: Creatinine
    o.LBXSGB: Globulin
    o.LBXSGL: Glucose
    o.LBXSIR: Iron
    o.LBXSPH: Phosphorus
    o.LBXSTB: Total bilirubin
    o.LBXSTP: Total protein
    o.LBXSTR: Triglycerides
    o.LBXSUA: Uric acid
    o.WTSH2YR: Blood metals survey weight
    o.LBXBPB: Blood lead
    o.LBXBCD: Blood cadmium
    o.LBXTHG: Blood mercury
    o.LBXBSE: Blood selenium
    o.LBXBMN: Blood manganese
    o.LBXIHG: Inorganic mercury
    o.LBXBGE: Ethyl mercury
    o.LBXBGM: Methyl mercury
    o.LBDHDD: HDL cholesterol
    o.LBXWBCSI: White blood cell count
    o.LBXLYPCT: Lymphocytes (%)
    o.LBXMOPCT: Monocytes (%)
    o.LBXNEPCT: Segmented neutrophils (%)
    o.LBXEOPCT: Eosinophils (%)
    o.LBXBAPCT: Basophils (%)
    o.LBDLYMNO: Lymphocyte count
    o.LBDMONO: Monocyte count
    o.LBDNENO: Segmented neutrophil count
    o.LBDEONO: Eosinophil count
    o.LBDBANO: Basophil count
    o.LBXRBCSI: Red blood cell count
    o.LBXHGB: Haemoglobin
    o.LBXHCT: Haematocrit
    o.LBXMCVSI: Mean cell volume
    o.LBXMCHSI: Mean cell haemoglobin
    o.LBXMC: Mean cell haemoglobin conc.
    o.LBXRDW: Red cell distribution width
    o.LBXPLTSI: Platelet count
    o.LBXMPSI: Mean platelet volume
    o.LBXGH: Glycohaemoglobin
    o.BPXSY: Systolic blood pressure

analyses:
  - id: table1
    kind: multiple-testing
    methods:
      - {name: B, method: bonferroni}
      - &screening {name: CS, method: cross-screening, statistics: [wilcoxon, u-8-5-8], keep: 2, procedure: bonferroni}
  - {id: more-gammas, kind: multiple-testing, gamma: [1.76, 8], findings: false, methods: [{name: B, method: bonferroni}]}
  - {id: bounds, kind: sensitivity}
  - {id: halves, kind: sensitivity, gamma: [1, 1.25], sample: [half-1, half-2], statistics: [wilcoxon, u-8-5-8]}
  - id: mercury-halves
    kind: sensitivity
    gamma: [9, 11]
    outcomes: [o.LBXTHG, o.LBXBGM]
    alternative: greater
    sample: [half-1, half-2]
    statistics: [wilcoxon, u-8-5-8]
  - {id: mercury, kind: sensitivity, gamma: [1, 2, 5, 9, 11], intervals: true, outcomes: [o.LBXTHG, o.LBXIHG, o.LBXBGM]}
  - {id: stability, kind: split-stability, methods: [*screening]}

claims:
  - name: Published Table 1
    table: table1
    column: p_adjusted
    down: [outcome]
    across: {gamma: [1, 1.25, 9, 11], method: [B, CS]}
    rows:
      - [o.LBXSAL,    1.000, blank, 1.000, blank, 1.000, blank, 1.000, blank]
      - [o.LBXSBU,    1.000, blank, 1.000, blank, 1.000, blank, 1.000, blank]
      - [o.LBXSCA,    1.000, blank, 1.000, blank, 1.000, blank, 1.000, blank]
      - [o.LBXSCH,    1.000, blank, 1.000, blank, 1.000, blank, 1.000, blank]
      - [o.LBXSCK,    1.000, blank, 1.000, blank, 1.000, blank, 1.000, blank]
      - [o.LBXSCR,    1.000, blank, 1.000, blank, 1.000, blank, 1.000, blank]
      - [o.LBXSGB,    1.000, blank, 1.000, blank, 1.000, blank, 1.000, blank]
      - [o.LBXSGL,    1.000, blank, 1.000, blank, 1.000, blank, 1.000, blank]
      - [o.LBXSIR,    1.000, blank, 1.000, blank, 1.000, blank, 1.000, blank]
      - [o.LBXSPH,    1.000, blank, 1.000, blank, 1.000, blank, 1.000, blank]
      - [o.LBXSTB,    1.000, blank, 1.000, blank, 1.000, blank, 1.000, blank]
      - [o.LBXSTP,    1.000, blank, 1.000, blank, 1.000, blank, 1.000, blank]
      - [o.LBXSTR,    1.000, blank, 1.000, blank, 1.000, blank, 1.000, blank]
      - [o.LBXSUA,    1.000, blank, 1.000, blank, 1.000, blank, 1.000, blank]
      - [o.WTSH2YR,   0.024, blank, 1.000, blank, 1.000, blank, 1.000, blank]
      - [o.LBXBPB,    1.000, blank, 1.000, blank, 1.000, blank, 1.000, blank]
      - [o.LBXBCD,    1.000, blank, 1.000, blank, 1.000, blank, 1.000, blank]
      - [o.LBXTHG,    0.000, 0.000, 0.000, 0.000, 0.095, 0.015, 0.505, 0.035]
      - [o.LBXBSE,    0.380, blank, 1.000, blank, 1.000, blank, 1.000, blank]
      - [o.LBXBMN,    1.000, blank, 1.000, blank, 1.000, blank, 1.000, blank]
      - [o.LBXIHG,    0.000, blank, 0.000, blank, 1.000, blank, 1.000, blank]
      - [o.LBXBGE,    1.000, blank, 1.000, blank, 1.000, blank, 1.000, blank]
      - [o.LBXBGM,    0.000, 0.000, 0.000, 0.000, 0.075, 0.014, 0.405, 0.031]
      - [o.LBDHDD,    1.000, blank, 1.000, blank, 1.000, blank, 1.000, blank]
      - [o.LBXWBCSI,  1.000, blank, 1.000, blank, 1.000, blank, 1.000, blank]
      - [o.LBXLYPCT,  1.000, blank, 1.000, blank, 1.000, blank, 1.000, blank]
      - [o.LBXMOPCT,  1.000, blank, 1.000, blank, 1.000, blank, 1.000, blank]
      - [o.LBXNEPCT,  1.000, blank, 1.000, blank, 1.000, blank, 1.000, blank]
      - [o.LBXEOPCT,  1.000, blank, 1.000, blank, 1.000, blank, 1.000, blank]
      - [o.LBXBAPCT,  1.000, blank, 1.000, blank, 1.000, blank, 1.000, blank]
      - [o.LBDLYMNO,  1.000, blank, 1.000, blank, 1.000, blank, 1.000, blank]
      - [o.LBDMONO,   1.000, blank, 1.000, blank, 1.000, blank, 1.000, blank]
      - [o.LBDNENO,   1.000, blank, 1.000, blank, 1.000, blank, 1.000, blank]
      - [o.LBDEONO,   1.000, blank, 1.000, blank, 1.000, blank, 1.000, blank]
      - [o.LBDBANO,   1.000, blank, 1.000, blank, 1.000, blank, 1.000, blank]
      - [o.LBXRBCSI,  1.000, blank, 1.000, blank, 1.000, blank, 1.000, blank]
      - [o.LBXHGB,    1.000, blank, 1.000, blank, 1.000, blank, 1.000, blank]
      - [o.LBXHCT,    1.000, blank, 1.000, blank, 1.000, blank, 1.000, blank]
      - [o.LBXMCVSI,  1.000, blank, 1.000, blank, 1.000, blank, 1.000, blank]
      - [o.LBXMCHSI,  1.000, blank, 1.000, blank, 1.000, blank, 1.000, blank]
      - [o.LBXMC,     1.000, blank, 1.000, blank, 1.000, blank, 1.000, blank]
      - [o.LBXRDW,    0.520, blank, 1.000, blank, 1.000, blank, 1.000, blank]
      - [o.LBXPLTSI,  1.000, blank, 1.000, blank, 1.000, blank, 1.000, blank]
      - [o.LBXMPSI,   1.000, blank, 1.000, blank, 1.000, blank, 1.000, blank]
      - [o.LBXGH,     1.000, blank, 1.000, blank, 1.000, blank, 1.000, blank]
      - [o.BPXSY,     0.523, blank, 1.000, blank, 1.000, blank, 1.000, blank]
  - {name: "§1.3, pairs", table: sample, column: sets, published: 234}
  - {name: "§1.3, biomarkers", table: sample, column: outcomes, published: 46}
  - {name: "§1.3, rejected by B at Γ = 1", table: table1, column: p_adjusted, where: {gamma: 1, method: B}, count: "<= 0.05", published: 4}
  - {name: "§1.3, inorganic mercury, B at Γ = 1.76", table: more-gammas, column: p_adjusted, where: {outcome: o.LBXIHG, gamma: 1.76}, published: 0.054}
  - {name: "§1.3, blood mercury, B at Γ = 8", table: more-gammas, column: p_adjusted, where: {outcome: o.LBXTHG, gamma: 8}, published: 0.030}
  - {name: "§1.3, methyl mercury, B at Γ = 8", table: more-gammas, column: p_adjusted, where: {outcome: o.LBXBGM, gamma: 8}, published: 0.023}
  - {name: "§2.3, blood mercury in all pairs at Γ = 9", table: bounds, column: p_greater, where: {outcome: o.LBXTHG, gamma: 9}, published: 0.001036}
  - name: §2.3, blood mercury in each half
    table: mercury-halves
    column: p_greater
    where: {outcome: o.LBXTHG}
    down: [gamma, statistic]
    across: {sample: [half-1, half-2]}
    rows:
      - [9, wilcoxon, 0.03445, 0.00647]
      - [9, u-8-5-8, 0.02132, 0.00383]
      - [11, u-8-5-8, 0.04589, 0.00865]
  - name: §2.3, blood mercury tested on half 1 at Γ = 9
    table: table1
    column: p_replicated
    where: {outcome: o.LBXTHG, gamma: 9, method: CS}
    published: 0.0259
    expected: 0.0853
    reason: &not-replicated >-
      The print multiplies 0.00647, which is Wilcoxon’s bound in half 2, by four. The test that half 2 plans is the
      U-statistic in half 1, whose bound is 0.02132. So at Γ = 9 blood mercury is rejected and does not replicate, while
      methyl mercury does.
  - name: §2.4, blood mercury replicates at Γ = 9 (1 for yes)
    table: table1
    column: p_replicated
    where: {outcome: o.LBXTHG, gamma: 9, method: CS}
    count: "<= 0.05"
    published: 1
    expected: 0
    reason: *not-replicated
  - name: §4.3, one-sided tests behind B
    table: bounds
    column: [p_greater, p_less]
    where: {gamma: 1}
    count: all
    published: 96
    expected: 92
    reason: Two tails of 46 outcomes make 92 tests, which is the factor that the printed Table 1 uses.
  - {name: "§4.3, one-sided tests behind CS", table: halves, column: [p_greater, p_less], where: {gamma: 1}, count: all, published: 368}
  - {name: "§4.3, bounds up to 0.05 at Γ = 1", table: halves, column: [p_greater, p_less], where: {gamma: 1}, count: "<= 0.05", published: 40}
  - {name: "§4.3, their share", table: halves, column: [p_greater, p_less], where: {gamma: 1}, count: "<= 0.05", published: 11%}
  - {name: "§4.3, bounds up to 0.05 at Γ = 1.25", table: halves, column: [p_greater, p_less], where: {gamma: 1.25}, count: "<= 0.05", published: 12}
