# What the calls return. A sweep is an environment, since it keeps the views that it has read.

to_frame <- function(columns) {
  frame <- lapply(columns, to_vector)
  names(frame) <- vapply(columns, function(column) column$name, "")
  list2DF(frame)
}

# Whole numbers are doubles, since they may pass R's integers. None goes through text, which may cost a bit.
to_vector <- function(column) {
  values <- column$values
  values[lengths(values) == 0] <- NA
  switch(column$type,
    number = ,
    integer = as.numeric(values),
    boolean = as.logical(unlist(values)),
    time = as.POSIXct(sub("([+-][0-9]{2})$", "\\100", sub(":([0-9]{2})$", "\\1", as.character(unlist(values)))),
      format = "%Y-%m-%d %H:%M:%OS%z", tz = "UTC"
    ),
    as.character(unlist(values))
  )
}

new_sweep <- function(answer) {
  answer$names <- unlist(answer$names)
  structure(list2env(answer), class = "sc_sweep")
}

revision_of <- function(status) {
  new_sweep(call_program(c("views", paste0("--revision=", status$revision), "--", status$name)))
}

call_on <- function(sweep, command, ...) {
  call_program(c(command, paste0("--revision=", sweep$revision), ..., "--", sweep$name))
}

no_view <- function(name, views) {
  fail(paste0("there is no view '", name, "' here, only ", toString(views), "."), "bad_argument", is_bad_input = TRUE)
}

read_view <- function(sweep, name) {
  if (!name %in% sweep[["names"]]) no_view(name, sweep[["names"]])
  table <- sweep[["views"]][[name]]
  if (is.null(table)) {
    answer <- call_on(sweep, "views", paste0("--view=", name))
    table <- answer$views[[name]]
    sweep[["state"]] <- answer$state
    if (answer$state %in% c("done", "failed")) sweep[["views"]][[name]] <- table
  }
  to_frame(table)
}

`$.sc_sweep` <- function(x, name) {
  switch(name,
    name = ,
    revision = ,
    state = ,
    points = x[[name]],
    views = x[["names"]],
    wait = function() sc_wait(x),
    cancel = function() sc_cancel(x),
    report = function(...) sc_report(x, ...),
    read_view(x, name)
  )
}

`$.sc_point` <- function(x, name) {
  views <- x[["views"]]
  switch(name,
    params = vapply(x[["params"]], function(value) if (is.null(value)) NA_real_ else as.numeric(value), 0),
    json = unclass(x),
    views = names(views),
    if (name %in% names(views)) to_frame(views[[name]]) else no_view(name, names(views))
  )
}

complete_sweep <- function(x, pattern = "") {
  grep(pattern, c(x$views, "name", "revision", "state", "points", "views", "wait", "cancel", "report"), value = TRUE)
}

complete_point <- function(x, pattern = "") {
  grep(pattern, c(x$views, "params", "json", "views"), value = TRUE)
}

sc_wait <- function(sweep) {
  call_program(c("wait", "--", sweep$name))
  list2env(call_on(sweep, "views")[c("state", "points", "views")], sweep)
  invisible(sweep)
}

sc_cancel <- function(sweep) {
  call_on(sweep, "views", "--view=sweeps")
  call_program(c("cancel", "--", sweep$name))
  sweep[["state"]] <- call_on(sweep, "views", "--view=sweeps")$state
  invisible(sweep)
}

sc_report <- function(sweep, folder, axes = NULL, at = NULL) {
  folder <- path.expand(folder)
  only <- paste0("--at=", names(at), "=", unlist(at), recycle0 = TRUE)
  on_axes <- if (length(axes) > 0) paste0("--axes=", paste(axes, collapse = ","))
  invisible(file.path(folder, unlist(call_on(sweep, "report", paste0("--out=", folder), only, on_axes)$files)))
}

plot.sc_sweep <- function(x, y = 1, ...) {
  folder <- tempfile()
  on.exit(unlink(folder, recursive = TRUE))
  paths <- grep("\\.png$", sc_report(x, folder, ...), value = TRUE)
  names(paths) <- tools::file_path_sans_ext(basename(paths))
  if (anyNA(paths[y])) {
    known <- if (length(paths) == 0) "It has none." else paste0("It has ", toString(names(paths)), ".")
    fail(paste("the sweep has no such figure.", known), "bad_argument", is_bad_input = TRUE)
  }
  before <- graphics::par(mar = rep(0, 4))
  on.exit(graphics::par(before), add = TRUE)
  for (path in paths[y]) {
    plot(grDevices::as.raster(png::readPNG(path)))
  }
  invisible(names(paths))
}

print.sc_sweep <- function(x, ...) {
  cat(sprintf("<sweep '%s', revision %d, %.0f points: %s>\n", x$name, x$revision, x$points, x$state))
  invisible(x)
}

print.sc_point <- function(x, ...) {
  filled <- Filter(function(columns) length(columns[[1]]$values) > 0, x[["views"]])
  at <- paste(names(x$params), "=", x$params, collapse = ", ", recycle0 = TRUE)
  cat(sprintf("<point %s with %s>\n", at, toString(names(filled))))
  invisible(x)
}

print.sc_plan <- function(x, ...) {
  how <- if (x$is_lower_bound) "at least" else "about"
  cat(sprintf("<plan of %.0f points, %s %.2g s of CPU time>\n", x$points, how, x$cpu_seconds))
  invisible(x)
}
