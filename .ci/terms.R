# Usage: Rscript .ci/terms.R DATA_FOLDER [LENGTH]. LENGTH multiplies the chains, whose noise lowers the scores.
source(".ci/jags.R")

missive_curve <- function(...) {
  read.csv(text = system2("./missive", shQuote(c("curve", file.path(scratch, "model.json"), ...)), stdout = TRUE))
}

growth <- function() {
  data <- subset(read.csv(file.path(folder, "growthIndiana.csv")), male == 1)
  data$group <- ifelse(data$black == 1, "B", "W")
  missive_draws(data, "height ~ group + s(age, by=group, k=15) + (age | idnum) + s(age, idnum, bs='fs')")
  contrast <- missive_curve("s(age):groupB", "--minus", "s(age):groupW")
  peak <- contrast[which.max(contrast$mean), ]
  cat(sprintf("growth contrast: peak of %.1f cm (%.1f to %.1f) at age %.1f\n", peak$mean, peak$lower, peak$upper, peak[[1]]))
  stopifnot(abs(peak[[1]] - 13) < 0.75)
}

# Each wavelet on the whole grid, by the inverse transform of one unit coefficient.
wavelet_columns <- function(levels) {
  h <- c(0.160102397974, 0.603829269797, 0.724308528438, 0.138428145901, -0.242294887066,
         -0.032244869585, 0.077571493840, -0.006241490213, -0.012580752000, 0.003335725285)
  step <- function(coarse, taps, shifts) {
    fine <- numeric(2 * length(coarse))
    for (k in 1:10) {
      at <- (2 * seq_along(coarse) - 2 + shifts[k]) %% length(fine) + 1
      fine[at] <- fine[at] + taps[k] * coarse
    }
    fine
  }
  do.call(cbind, lapply(2^(1:levels - 1), function(count) apply(diag(count), 2, function(unit) {
    values <- step(unit, (-1)^(-8:1) * rev(h), -8:1)
    while (length(values) < 2^14) values <- step(values, h, 0:9)
    128 * values
  })))
}

wavelets <- function() {
  data <- read.csv("examples/signal.csv")
  data <- data.frame(t = 0:255 / 256, y = c(scale(data$y)))
  rows <- round(256 * 1:9 / 10)
  write.csv(data[rows, ], file.path(scratch, "at.csv"), row.names = FALSE)
  design <- cbind(1, wavelet_columns(5)[64 * 0:255 + 1, ])
  # The columns are orthogonal on this grid, so the rows reduce to one mean for each and the residual sum of squares.
  plain <- lm.fit(design, data$y)
  theirs <- jags_draws("model {
      u[1] ~ dnorm(0, 1e-10)
      for (k in 2:32) { v[k] ~ ddexp(0, 1 / s); g[k] ~ dbern(rho); u[k] <- g[k] * v[k] }
      for (k in 1:32) { m[k] ~ dnorm(u[k], 256 / sigma^2) }
      squares ~ dgamma(112, 0.5 / sigma^2)
      rho ~ dunif(0, 1); s ~ dt(0, 1e-10, 1) T(0,); sigma ~ dt(0, 1e-10, 1) T(0,)
    }", list(m = unname(plain$coefficients), squares = sum(plain$residuals^2)), list(s = 0.2, sigma = 0.5), c("u", "sigma"), 20000)
  curves <- theirs[, paste0("u[", 1:32, "]")] %*% t(design[rows, ])
  sapply(c("auto", "vmp", "gibbs"), function(method) {
    ours <- missive_draws(data, c("y ~ w(t, levels=5, range=c(0, 1))", "--method", method), "--at", file.path(scratch, "at.csv"))
    c(sapply(1:9, function(k) score(ours[[paste0("eta[", k, "]")]], curves[, k])), score(ours$sigma, theirs[, "sigma"]))
  })
}

growth()
scores <- wavelets()
for (method in colnames(scores)) cat("wavelets,", method, sprintf("%.1f", scores[, method]), "mean", sprintf("%.1f", mean(scores[, method])), "\n")
stopifnot(colMeans(scores) > c(92, 80, 96))
