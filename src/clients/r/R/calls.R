sc_run <- function(.sweep, ...) {
  threads <- getOption("sweepcluster.threads")
  revision_of(send_sweep("run", .sweep, list(...), if (!is.null(threads)) paste0("--threads=", threads)))
}

sc_submit <- function(.sweep, ...) {
  revision_of(send_sweep("submit", .sweep, list(...)))
}

sc_plan <- function(.sweep, ...) {
  answer <- send_sweep("plan", .sweep, list(...))
  methods <- lapply(answer$methods, function(method) as.data.frame(method[names(method) != "examples"]))
  plan <- list(
    points = answer$points, cpu_seconds = as.numeric(answer$predicted_cpu_seconds),
    is_lower_bound = answer$is_lower_bound, methods = do.call(rbind, methods), json = answer
  )
  structure(plan, class = "sc_plan")
}

sc_point <- function(.sweep, ...) {
  structure(send_sweep("point", .sweep, list(...)), class = "sc_point")
}

sc_open <- function(name) {
  new_sweep(call_program(c("views", "--", name)))
}

sc_sql <- function(query) {
  to_frame(call_program(c("sql", "--", query)))
}

send_sweep <- function(command, sweep, values, flags = NULL) {
  given <- prepare(sweep, values)
  if (command == "point") {
    return(call_program(c(command, "--", given$path, given$overrides), given$files))
  }
  call_program(c(command, flags, paste0("--set=", given$overrides, recycle0 = TRUE), "--", given$path), given$files)
}
