# The one long-lived `sweepcluster serve`, which ends when its standard input closes.
session <- new.env()

# In seconds: how long the program gets to stop a command or to end, and how long a call runs before it has a bar.
patience <- 12
bar_delay <- 0.5

sc_close <- function() {
  process <- if (identical(session$owner, Sys.getpid())) session$process
  session$process <- NULL
  if (!is.null(process)) {
    close(process$get_input_connection())
    process$wait(1000 * patience)
    process$kill()
  }
  invisible()
}

.onUnload <- function(libpath) sc_close()

fail <- function(message, code, is_bad_input = FALSE, file = NULL, line = NULL) {
  classes <- c(if (is_bad_input) "sweepcluster_input_error", "sweepcluster_error")
  stop(errorCondition(message, code = code, file = file, line = line, class = classes))
}

find_program <- function() {
  bundled <- system.file("program", c("sweepcluster", "sweepcluster.exe"), package = "sweepcluster")
  found <- Filter(nzchar, c(Sys.getenv("SWEEPCLUSTER"), bundled, Sys.which("sweepcluster")))
  if (length(found) == 0) {
    fail("there is no sweepcluster program. Put it on PATH, or name it in SWEEPCLUSTER.", "program_missing")
  }
  unname(found[1])
}

# A forked child has a program of its own. R does not kill the program, so that it can stop its database in good order.
ensure_running <- function() {
  settings <- Sys.getenv()
  settings <- settings[grepl("^(SWEEPCLUSTER|PG)", names(settings))]
  is_own <- !is.null(session$process) && identical(session$owner, Sys.getpid())
  if (is_own && session$process$is_alive() && identical(session$settings, settings)) {
    return(invisible())
  }
  sc_close()
  path <- find_program()
  session$errors <- tempfile()
  session$process <- tryCatch(
    processx::process$new(path, "serve", "|", "|", session$errors, cleanup = FALSE, encoding = "UTF-8"),
    error = function(error) fail(paste(path, "cannot be started."), "program_missing")
  )
  session$owner <- Sys.getpid()
  session$settings <- settings
  session$lines <- character()
}

# If the program has gone, the next read says so.
send <- function(request) {
  left <- charToRaw(enc2utf8(paste0(jsonlite::toJSON(request, auto_unbox = TRUE), "\n")))
  while (length(left) > 0) {
    left <- tryCatch(session$process$write_input(left), error = function(error) raw())
  }
}

receive <- function(seconds = Inf) {
  process <- session$process
  deadline <- proc.time()[["elapsed"]] + seconds
  while (length(session$lines) == 0) {
    if (!process$is_incomplete_output() || proc.time()[["elapsed"]] > deadline) {
      process$kill()
      said <- paste(utils::tail(readLines(session$errors, warn = FALSE), 20), collapse = "\n")
      text <- paste0("the program ended with the status ", process$get_exit_status(), ". What it had stored is safe.")
      fail(trimws(paste(text, said, sep = "\n")), "program_ended")
    }
    process$poll_io(200)
    suspendInterrupts(session$lines <- process$read_output_lines())
  }
  suspendInterrupts({
    line <- session$lines[1]
    session$lines <- session$lines[-1]
    session$is_answered <- grepl('^\\{"(result|error)"', substr(line, 1, 10))
  })
  jsonlite::parse_json(line)
}

# Whatever interrupts a call stops its command too.
stop_command <- function() {
  if (!session$is_answered && session$process$is_alive()) {
    on.exit(if (!session$is_answered) session$process$kill())
    send(list(stop = TRUE))
    while (!session$is_answered) receive(patience)
  }
}

# Returns a function that shows the progress on one line, and takes that line away if it is given none.
new_bar <- function() {
  begins <- proc.time()[["elapsed"]] + bar_delay
  width <- 0
  function(progress = NULL) {
    is_due <- getOption("sweepcluster.progress", interactive()) && proc.time()[["elapsed"]] >= begins
    line <- ""
    if (is_due && !is.null(progress)) {
      filled <- round(20 * max(0, progress$fraction))
      line <- paste0("[", strrep("=", filled), strrep(" ", 20 - filled), "] ", progress$text)
      line <- strtrim(line, getOption("width") - 1)
    }
    if (width > 0 || nzchar(line)) {
      message("\r", strrep(" ", width), "\r", line, appendLF = FALSE)
    }
    width <<- nchar(line, "width")
  }
}

# Runs one command, and returns its JSON.
call_program <- function(arguments, files = list()) {
  # The arguments may come from another call, which must be over before this one begins.
  request <- c(list(arguments = I(arguments), folder = getwd()), if (length(files) > 0) list(files = files))
  ensure_running()
  bar <- new_bar()
  session$is_answered <- FALSE
  on.exit(bar())
  on.exit(stop_command(), add = TRUE)
  send(request)
  while (!session$is_answered) {
    answer <- receive()
    bar(answer$progress)
    if (!is.null(answer$note)) {
      message(answer$note)
    }
  }
  error <- answer$error
  if (!is.null(error)) {
    fail(error$message, error$code, error$is_bad_input, error$file, error$line)
  }
  answer$result
}
