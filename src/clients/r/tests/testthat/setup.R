# PostgreSQL's own account must be able to reach it, which it cannot in R's temporary folder.
folder <- tempfile("sweepcluster", dirname(tempdir()))
dir.create(folder, mode = "0755")
Sys.setenv(SWEEPCLUSTER_HOME = file.path(folder, "home"))
Sys.unsetenv("SWEEPCLUSTER_DB")
withr::defer(
  {
    sc_close()
    unlink(folder, recursive = TRUE)
  },
  teardown_env()
)

island <- file.path(folder, "island.yaml")
writeLines("model:
  events:
    - {jump: 1, rate: 0.5*n}
    - {jump: -1, rate: (0.3 + 0.2*n/K)*n}
    - {jump: {loss: 0.7}, rate: c}
parameters: {K: [20, 40], c: [0, 0.01]}
start: K
target: 0
methods: {exact: {horizons: [100]}}", island)
