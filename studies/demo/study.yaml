# Everything in cohort.csv is simulated by studies/demo/generate. No row describes a real person.
version: 1
title: Night work and health in a simulated cohort
abstract: >-
  A demonstration on simulated data. Night workers are paired with day workers like them, and compared on 24 outcomes,
  of which a few were given real effects. The report is generated whole from a short manifest, with no template.
numbering: S
seed: 2018
gamma: [1, 1.5, 2, 3]
data:
  file: cohort.csv
  description: Simulated night and day workers at 12 clinics, paired within clinic. No row describes a real person.
  id: id
  treatment: night_shift
  set: pair
  covariates: [age, female, education, income, smoking]
  transform: log2
  outcomes:
    - {name: melatonin, label: Melatonin sulfate}
    - {name: cortisol, label: Morning cortisol}
    - {name: tsh, label: Thyrotropin}
    - {name: vitamin_d, label: Vitamin D}
    - {name: glucose, label: Fasting glucose}
    - {name: insulin, label: Fasting insulin}
    - {name: hba1c, label: HbA1c}
    - {name: triglycerides, label: Triglycerides}
    - {name: hdl, label: HDL cholesterol}
    - {name: ldl, label: LDL cholesterol}
    - {name: crp, label: C-reactive protein}
    - {name: leukocytes, label: Leukocytes}
    - {name: haemoglobin, label: Haemoglobin}
    - {name: platelets, label: Platelets}
    - {name: ferritin, label: Ferritin}
    - {name: creatinine, label: Creatinine}
    - {name: urate, label: Urate}
    - {name: alt, label: Alanine aminotransferase}
    - {name: albumin, label: Albumin}
    - {name: systolic, label: Systolic pressure}
    - {name: diastolic, label: Diastolic pressure}
    - {name: heart_rate, label: Resting heart rate}
    - {name: sleepiness, label: Sleepiness score, transform: none}
    - {name: low_mood, label: Low mood score, transform: none}
  labels:
    age: Age (years)
    female: Female
    education: Education (years)
    income: Income (thousands)
    smoking: Smoking
analyses:
  - id: tests
    kind: multiple-testing
    methods:
      - &screening {name: CS, method: cross-screening, statistics: [wilcoxon, u-8-5-8]}
      - {name: Holm, method: holm}
  - {id: stability, kind: split-stability, methods: [*screening]}
  - {id: bounds, kind: sensitivity, intervals: true}
