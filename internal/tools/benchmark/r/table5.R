# Prints the CPU seconds of one replicate of Table 5 with the CrossScreening package.
# The package's bonferroni.fg fails on R 4.2, so Bonferroni's bounds come from sen.
library(CrossScreening)
tests <- list(cbind(c(2, 2, 2)), cbind(c(8, 5, 8)), cbind(c(8, 5, 8), c(8, 6, 7), c(8, 7, 8)))
set.seed(1)
spent <- system.time(
  for (size in list(c(100, 100), c(250, 100), c(500, 100), c(500, 500))) {
    for (effects in list(0.5, c(0.5, 0.5), c(0.6, 0.4))) {
      y <- matrix(rnorm(prod(size)), size[1])
      for (k in seq_along(effects)) y[, k] <- y[, k] + effects[k]
      for (statistics in tests) {
        apply(y, 2, function(outcome) sen(outcome, statistics, gamma = 2)$p.value2)
        for (share in c(0.5, 0.2)) {
          first <- seq_len(share * size[1])
          cross.screen(y[first, ], y[-first, ], gamma = 2, mm = statistics, gamma.screen = 0)
        }
      }
    }
  }
)
cat(spent[["user.self"]] + spent[["sys.self"]])
