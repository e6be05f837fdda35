version: 1
title: A small trial (made-up data)
seed: 11
gamma: [1, 2]
data:
  file: people.csv
  id: person
  set: pair
  treatment: exposed
  covariates: [age]
  outcomes: [lead, zinc, iron]
analyses:
  - {id: bounds, kind: sensitivity, statistics: [wilcoxon, huber], intervals: true}
  - {id: tests, kind: multiple-testing, methods: [{method: holm}, {method: cross-screening}]}
  - id: power
    kind: simulation
    replicates: 600
    methods: [{method: bonferroni}, {method: cross-screening}]
    situations:
      - {hypotheses: 5, pairs: 40, effects: [0.8]}
      - {hypotheses: 3, pairs: 30, effects: [0.9], correlation: 0.5}
