# Save a random network with no gene frozen, and time BoolNet's search of it.
# Usage: FILE GENES INPUTS SEED METHOD
library(BoolNet)

given <- commandArgs(trailingOnly = TRUE)
set.seed(as.integer(given[4]))
network <- generateRandomNKNetwork(as.integer(given[2]), as.integer(given[3]))
network$fixed[] <- -1
saveNetwork(network, given[1], generateDNFs = "short", saveFixed = FALSE)

seconds <- system.time(found <- getAttractors(network, method = given[5]))[["elapsed"]]
listed <- function(values) paste(sprintf("%.0f", values), collapse = ", ")
exhaustive <- given[5] == "exhaustive"
cat(sprintf(
  '{"seconds": %f, "lengths": [%s], "basins": [%s], "depths": [%s]}\n',
  seconds,
  listed(sapply(found$attractors, function(cycle) ncol(cycle$involvedStates))),
  if (exhaustive) listed(sapply(found$attractors, function(cycle) cycle$basinSize)) else "",
  if (exhaustive) listed(tabulate(found$stateInfo$stepsToAttractor + 1)) else ""
))
