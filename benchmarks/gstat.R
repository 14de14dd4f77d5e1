# Kriges the files "known" and "targets" into "kriged", and prints the seconds that the kriging took.
suppressMessages(library(gstat))
columns <- function(file, names) {
  table <- matrix(readBin(file, "double", file.size(file) / 8), ncol = length(names))
  setNames(as.data.frame(table), names)
}
known <- columns("known", c("x", "y", "z"))
targets <- columns("targets", c("x", "y"))
given <- as.numeric(commandArgs(TRUE))
if (length(given)) {
  model <- vgm(given[1], "Exp", given[2], given[3])
} else {
  model <- suppressWarnings(fit.variogram(variogram(z ~ 1, ~ x + y, known), vgm(c("Exp", "Sph", "Mat"))))
  model$range <- abs(model$range)
}
seconds <- system.time(
  kriged <- krige(z ~ 1, ~ x + y, known, targets, model, nmax = if (length(given)) 32 else Inf, debug.level = 0)
)[["elapsed"]]
writeBin(c(kriged$var1.pred, kriged$var1.var), "kriged")
cat(seconds, "\n")
