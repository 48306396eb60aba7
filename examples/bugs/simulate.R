# Writes the simulated data of the models in this folder.
set.seed(1)
save <- function(name, ...) jsonlite::write_json(list(...), paste0(name, ".json"), auto_unbox = TRUE, na = "null")

day <- c(7, 14, 21, 28, 35)
weight <- round(rnorm(24, 240, 14) + outer(rnorm(24, 6, 0.5), day - 21) + rnorm(120, 0, 6))
weight[24, 4:5] <- NA
save("growth", N = 24, T = 5, day = day, weight = weight)

hours <- round(exp(runif(12, 0, 4.5)), 1)
save("rates", N = 12, hours = hours, faults = rpois(12, hours * rgamma(12, 0.8, 1.1)))

warm <- rep(0:1, each = 10); wet <- rep(0:1, 10); sown <- sample(5:80, 20)
odds <- -0.5 + 0.1 * warm + 1.3 * wet - 0.8 * warm * wet + rnorm(20, 0, 0.4)
save("logistic", N = 20, warm = warm, wet = wet, sown = sown, sprouted = rbinom(20, sown, plogis(odds)))

batch <- rep(1:6, each = 5)
save("variances", N = 30, B = 6, batch = batch, yield = round(rnorm(30, rnorm(6, 1500, 45)[batch], 50)))

save("mixture", N = 60, prior = c(1, 1), y = round(rnorm(60, 536 + 13 * rbinom(60, 1, 0.4), 3.5), 1))

save("change", N = 80, count = rpois(80, ifelse(1:80 <= 32, 3, 1)))
