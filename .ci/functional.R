# Usage: Rscript .ci/functional.R DATA_FOLDER [LENGTH]. LENGTH multiplies the chains, whose noise lowers the scores.
source(".ci/jags.R")

# JAGS has the published model: the scores are latent, and their variances and the curves' noise are unknown.
functional <- function() {
  data <- na.omit(subset(read.csv(file.path(folder, "DTI.csv")), visit == 1, c(pasat, cca_1:cca_93)))
  data$pasat <- c(scale(data$pasat))
  ours <- missive_draws(data, "pasat ~ lf(cca_1:cca_93, k=10, npc=8)")
  curves <- scale(as.matrix(data[-1]), scale = FALSE)
  unit <- sd(curves)
  parts <- eigen(cov(curves / unit))
  basis <- function(t) splineDesign(-3:10 / 7, t) %*% lower.tri(diag(10), diag = TRUE)
  load.module("glm", quiet = TRUE)
  theirs <- jags_draws("model {
      slopes <- M[, 1] * level + M[, 2:10] %*% (s * steps)
      for (i in 1:n) {
        for (k in 1:8) { c[i, k] ~ dnorm(0, inverse[k]); w[i, k] ~ dnorm(c[i, k], exact) }
        y[i] ~ dnorm(a + inprod(c[i, ], slopes), pow(sigma, -2))
      }
      rest ~ dgamma(85 * (n - 1) / 2, exact / 2)
      exact ~ dgamma(0.001, 0.001)
      for (k in 1:8) { inverse[k] ~ dgamma(0.001, 0.001) }
      for (k in 1:9) { steps[k] ~ dnorm(0, 1) }
      a ~ dnorm(0, 1e-10); level ~ dnorm(0, 1e-10); s ~ dt(0, 1e-10, 1) T(0,); sigma ~ dt(0, 1e-10, 1) T(0,)
    }", list(y = data$pasat, n = nrow(data), w = curves %*% parts$vectors[, 1:8] / unit,
             rest = (nrow(data) - 1) * sum(parts$values[-(1:8)]), M = t(parts$vectors[, 1:8]) %*% basis(0:92 / 92) / 93),
    list(s = 0.5, sigma = 1, exact = 1), c("level", "s", "sigma", "steps"), 8000)
  unload.module("glm", quiet = TRUE)
  function_draws <- cbind(theirs[, "level"], theirs[, "s"] * theirs[, paste0("steps[", 1:9, "]")]) %*% t(basis(0:4 / 4)) / unit
  # A curve has bands and no draws, so it is scored on the twelve bins that its own quantiles make equally likely.
  bands <- lapply(c(1e-9, 1:5 / 6), function(level) read.csv(text = system2("./missive", shQuote(
    c("curve", file.path(scratch, "model.json"), "lf(cca_1:cca_93)", "--points", 5, "--level", level)), stdout = TRUE)))
  edges <- cbind(sapply(rev(bands[-1]), `[[`, "lower"), sapply(bands, `[[`, "upper"))
  shares <- sapply(1:5, function(k) tabulate(1 + findInterval(function_draws[, k], edges[k, ]), 12)) / nrow(theirs)
  c(setNames(100 - 50 * colSums(abs(shares - 1 / 12)), paste0("gamma(", 0:4 / 4, ")")), sigma = score(ours$sigma, theirs[, "sigma"]))
}

scores <- functional()
print(round(c(scores, mean = mean(scores)), 1))
stopifnot(mean(scores) > 95, scores > 90)
