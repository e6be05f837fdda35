# Prints the CPU seconds of one call of cross.screen on the gene data, at one gamma.
library(CrossScreening)
y <- get(load(commandArgs(TRUE)))
set.seed(4)
half <- sample(nrow(y), nrow(y) %/% 2)
spent <- system.time(cross.screen(y[half, ], y[-half, ], gamma = 2, mm = cbind(c(2, 2, 2), c(8, 5, 8))))
cat(spent[["user.self"]] + spent[["sys.self"]])
