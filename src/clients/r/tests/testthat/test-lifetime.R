quick <- "parameters: {B: 5, r: 1, N: 20}"
endless <- "model: {events: [{jump: 1, rate: 1000}, {jump: -1, rate: n}]}
methods: []
outputs: {ensemble: {runs: 1e6, times: 100, max_events: 1e12}}"

program_id <- function() {
  sc_point(quick)
  session$process$get_pid()
}

signal_later <- function(seconds, signal, pid) {
  processx::process$new("sh", c("-c", paste("sleep", seconds, "; kill -s", signal, pid)))
}

test_that("an interrupt stops the computation and not the program", {
  skip_on_os("windows")
  withr::local_options(sweepcluster.progress = TRUE)
  suppressMessages(sc_run(quick))
  pid <- program_id()
  sender <- signal_later(3, "INT", Sys.getpid())

  shown <- capture_messages(outcome <- tryCatch(sc_run(endless), interrupt = function(condition) "interrupted"))

  sender$wait()
  expect_identical(outcome, "interrupted")
  expect_match(shown, "%", all = FALSE)
  expect_identical(program_id(), pid)
  expect_identical(sc_sql("select count(*) as n from sweep.sweeps where state = 'running'")$n, 0)
})

test_that("a crash is an error, and the next call starts the program again", {
  skip_on_os("windows")
  pid <- program_id()
  sender <- signal_later(1, "KILL", pid)

  expect_identical(tryCatch(sc_point(endless), error = identity)$code, "program_ended")

  sender$wait()
  expect_false(program_id() == pid)
})

test_that("the program ends when its caller is killed", {
  skip_on_os(c("windows", "mac"))
  script <- paste0(
    "invisible(sweepcluster::sc_point(", deparse(quick), "));",
    "writeLines(paste(sweepcluster:::session$process$get_pid())); flush(stdout()); Sys.sleep(60)"
  )
  caller <- processx::process$new(file.path(R.home("bin"), "Rscript"), c("-e", script), stdout = "|")
  while (length(pid <- caller$read_output_lines()) == 0 && caller$is_alive()) caller$poll_io(1000)
  is_running <- function() file.exists(file.path("/proc", pid, "exe"))
  expect_true(is_running())

  tools::pskill(caller$get_pid(), tools::SIGKILL)

  for (attempt in 1:300) if (is_running()) Sys.sleep(0.1)
  expect_false(is_running())
})
