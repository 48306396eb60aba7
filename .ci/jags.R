# What the comparisons with JAGS share.
suppressMessages({library(rjags); library(splines)})
arguments <- commandArgs(TRUE)
folder <- arguments[1]
length_of_run <- if (length(arguments) > 1) as.numeric(arguments[2]) else 1
scratch <- tempfile()
dir.create(scratch)

missive_draws <- function(data, formulas, ...) {
  files <- file.path(scratch, c("data.csv", "model.json", "draws.csv"))
  write.csv(data, files[1], row.names = FALSE)
  stopifnot(system2("./missive", shQuote(c("fit", files[1], formulas, "--priors", "diffuse", "--out", files[2])),
                    stdout = FALSE) == 0,
            system2("./missive", shQuote(c("draws", files[2], "--count", "20000", ...)), stdout = files[3]) == 0)
  read.csv(files[3], check.names = FALSE)
}

jags_draws <- function(model, data, inits, names, count) {
  chain <- jags.model(textConnection(model), data, c(inits, .RNG.name = "base::Mersenne-Twister", .RNG.seed = 1),
                      n.adapt = 1000, quiet = TRUE)
  as.matrix(coda.samples(chain, names, count * length_of_run, thin = length_of_run, progress.bar = "none"))
}

# 100 (1 - half the integrated absolute difference of the densities).
score <- function(ours, theirs) {
  ends <- range(quantile(c(ours, theirs), c(1e-4, 1 - 1e-4)))
  heights <- lapply(list(ours, theirs), density, bw = 1.5 * bw.nrd0(theirs), from = ends[1], to = ends[2])
  100 * (1 - 0.5 * sum(abs(heights[[1]]$y - heights[[2]]$y)) * diff(heights[[1]]$x[1:2]))
}
