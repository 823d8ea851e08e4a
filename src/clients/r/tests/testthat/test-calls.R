test_that("the views are those of export, and a point has the same row", {
  sweep <- suppressMessages(sc_run(island, K = c(20, 50)))
  path <- tempfile(fileext = ".json")
  processx::run(find_program(), c("export", "island", "--view", "risks", "--out", path))

  expect_equal(sweep$risks, jsonlite::fromJSON(path), tolerance = 0)
  expect_identical(sc_point(island, K = 50, c = 0.01)$risks$probability, sweep$risks$probability[4])
  expect_identical(sc_open("island")$revision, sweep$revision)
  expect_identical(nrow(sweep$trajectories), 0L)
  expect_output(print(sweep), "4 points: done")
  expect_error(sweep$risk, "risks", class = "sweepcluster_input_error")
})

test_that("a list may have a data frame of points, whose texts and numbers stay as they are", {
  sites <- data.frame(site = c("B\u00f8, \"north\"", "=1+1"), s = c(0.1 + 0.2, 4))
  model <- list(events = list(list(jump = -1, rate = "s*n")))

  results <- sc_run(list(model = model, points = sites, start = 1, target = 0))$results

  expect_identical(results[c("site", "s")], sites)
  expect_equal(results$mtc, 1 / sites$s)
  expect_equal(sc_point(list(model = model, start = 1, target = 0), s = 8)$results$mtc, 1 / 8)
})

test_that("a matrix stands for a file", {
  stages <- matrix(c(0, 0.5, 0, 0.5), 2, dimnames = list(c("J", "A"), c("J", "A")))
  sweep <- list(model = list(matrix = stages), start = c(J = 1), target = "J + A == 0")

  expect_message(point <- sc_point(sweep), "births")
  expect_equal(point$results$mtc, 2)
})

test_that("an earlier revision keeps its rows, or says that it has lost them", {
  first <- sc_run(island, K = 20)
  second <- sc_run(island, K = 30)

  expect_identical(c(first$risks$K, second$risks$K), c(20, 20, 30, 30))
  expect_identical(tryCatch(first$report(tempfile()), error = identity)$code, "sweep_changed")
})

test_that("bad input is a condition with its message, code and line", {
  error <- tryCatch(sc_plan(sub("target:", "targt:", readLines(island))), sweepcluster_input_error = identity)

  expect_match(conditionMessage(error), "Did you mean")
  expect_identical(list(error$code, error$line), list("unknown_key", 8L))
  expect_error(sc_run(island, 50), "needs a name")
  expect_error(sc_run(island, K = c(1, NA)), "K.2 cannot be NA")
})

test_that("plans and queries are data frames", {
  row <- sc_sql("select 'Infinity'::float8 as x, null::int as y, true as yes, timestamptz '2020-01-02 03:04:05Z' as at")

  expect_identical(sc_plan(island)$methods$ok, 4L)
  expect_identical(as.list(row)[1:3], list(x = Inf, y = NA_real_, yes = TRUE))
  expect_identical(row$at, as.POSIXct("2020-01-02 03:04:05", tz = "UTC"))
  expect_identical(sc_point("parameters: {B: 5, r: 1, N: 20}", K = Inf)$params[["K"]], Inf)
})

test_that("figures are drawn and written", {
  sweep <- sc_run(island)
  withr::local_pdf(NULL)

  expect_true("risk-curves" %in% plot(sweep, "risk-curves"))
  expect_true(all(file.exists(sc_report(sweep, tempfile(), axes = "K", at = c(c = 0)))))
  expect_error(plot(sweep, "other"), "risk-curves")
})

test_that("a submitted sweep is done by a worker", {
  sweep <- sc_submit(island, name = "queued", c = 0.5)
  expect_identical(sweep$state, "queued")

  worker <- processx::process$new(find_program(), "worker")
  withr::defer(worker$kill())

  expect_identical(nrow(sweep$wait()$risks), 2L)
  worker$kill()
  expect_identical(sc_cancel(sc_submit(island, name = "dropped", c = 0.25))$state, "cancelled")
})
