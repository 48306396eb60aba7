# Usage: Rscript .ci/models.R DATA_FOLDER [LENGTH]. LENGTH multiplies the chains, whose noise lowers the scores.
source(".ci/jags.R")

# The penalized part of s(x) at x and at other places, turned so that its columns are orthogonal and the chain mixes.
penalized <- function(x, at) {
  knots <- quantile(unique(x), seq(0, 1, length.out = 8))
  basis <- function(places, order = 0) splineDesign(c(rep(knots[1], 3), knots, rep(knots[8], 3)), places, derivs = order)
  fine <- knots[1] + diff(range(x)) * (1:4000 - 0.5) / 4000
  roughness <- eigen(crossprod(basis(fine, 2)) * diff(fine[1:2]))
  curves <- basis(c(x, at)) %*% roughness$vectors[, 1:8] %*% diag(roughness$values[1:8]^-0.5)
  own <- seq_along(x)
  curves <- curves - cbind(1, c(x, at)) %*% coef(lm(curves[own, ] ~ x))
  curves %*% svd(curves[own, ])$v
}

noise_level <- function() {
  data <- as.data.frame(scale(read.csv(file.path(folder, "lidar.csv"))))
  at <- unname(quantile(data$range, 1:5 / 6))
  write.csv(data.frame(range = at), file.path(scratch, "at.csv"), row.names = FALSE)
  ours <- missive_draws(data, c("logratio ~ s(range)", "sigma ~ s(range)"), "--at", file.path(scratch, "at.csv"))
  design <- cbind(1, c(data$range, at), penalized(data$range, at))
  load.module("glm", quiet = TRUE)
  theirs <- jags_draws("model {
      f <- C %*% b
      g <- C %*% w
      for (i in 1:n) { y[i] ~ dnorm(f[i], exp(-2 * g[i])) }
      for (k in 1:2) { b[k] ~ dnorm(0, 1e-10); w[k] ~ dnorm(0, 1e-10); s[k] ~ dt(0, 1e-10, 1) T(0,) }
      for (k in 3:10) { b[k] ~ dnorm(0, pow(s[1], -2)); w[k] ~ dnorm(0, pow(s[2], -2)) }
    }", list(y = data$logratio, C = head(design, -5), n = nrow(data)),
    list(b = rep(0, 10), w = rep(0, 10), s = c(1, 1)), c("b", "w"), 10000)
  unload.module("glm", quiet = TRUE)
  curves <- cbind(theirs[, 1:10] %*% t(tail(design, 5)), theirs[, 11:20] %*% t(tail(design, 5)))
  names <- paste0(rep(c("eta[", "sigma_eta["), each = 5), 1:5, "]")
  setNames(sapply(1:10, function(k) score(ours[[names[k]]], curves[, k])), names)
}

missing_predictor <- function() {
  ozone <- read.csv(file.path(folder, "Ozone.csv"))
  data <- as.data.frame(scale(with(ozone[!is.na(ozone$V4), ], cbind(y = V4, x = V9))))
  ours <- missive_draws(data, "y ~ mi(x, mechanism='mnar')", "--inferred")
  gaps <- paste0("x[", head(which(is.na(data$x)), 3), "]")
  theirs <- jags_draws("model {
      for (i in 1:n) {
        x[i] ~ dnorm(b[3], pow(s[2], -2))
        y[i] ~ dnorm(b[1] + b[2] * x[i], pow(s[1], -2))
        seen[i] ~ dbern(phi(b[4] + b[5] * x[i]))
      }
      for (k in 1:5) { b[k] ~ dnorm(0, 1e-10) }
      for (k in 1:2) { s[k] ~ dt(0, 1e-10, 1) T(0,) }
    }", c(data, n = nrow(data), list(seen = as.numeric(!is.na(data$x)))),
    list(b = rep(0, 5), s = c(1, 1)), c("b", "s", gaps), 8000)
  names <- c("(Intercept)", "mi(x)", "x_(Intercept)", "observed(x)_(Intercept)", "observed(x)_x", "sigma", "sigma_x", gaps)
  columns <- c(paste0("b[", 1:5, "]"), "s[1]", "s[2]", gaps)
  setNames(mapply(function(name, column) score(ours[[name]], theirs[, column]), names, columns), names)
}

scores <- list(`noise level` = noise_level(), `missing predictor` = missing_predictor())
print(lapply(scores, function(all) round(c(all, mean = mean(all)), 1)))
stopifnot(sapply(scores, mean) > 93, unlist(scores) > 85)
