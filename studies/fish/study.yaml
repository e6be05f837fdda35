version: 1
title: Fish consumption and 46 biomarkers
