# Turns R's values into the texts that the program reads.

# Under these keys a matrix is a file. Anywhere else, as in an environment's rates, it is a list of rows.
file_keys <- c("points", "draws", "tables", "matrix", "data")

# A sweep file's path, its overrides as KEY=VALUE, and texts that stand for files.
prepare <- function(sweep, values) {
  if (sum(nzchar(names(values))) < length(values)) {
    fail("every value after the sweep needs a name, as in K = 50.", "bad_argument", is_bad_input = TRUE)
  }
  files <- new.env()
  overrides <- vapply(seq_along(values), function(i) {
    key <- names(values)[i]
    value <- values[[i]]
    paste0(key, "=", if (is_text(value)) value else to_json(value, strsplit(key, ".", fixed = TRUE)[[1]], files))
  }, "")
  if (is_text(sweep) && (file.exists(sweep) || !grepl("\n|: ", sweep))) {
    path <- path.expand(sweep)
    path <- if (grepl("=", path) && !grepl("[/\\\\]", path)) file.path(".", path) else path
    return(list(path = path, overrides = overrides, files = as.list(files)))
  }

  # The name, unless the text has one, differs for each variant, so that none replaces another.
  text <- if (is.character(sweep)) paste(sweep, collapse = "\n") else to_json(sweep, character(), files)
  path <- paste0("sweep-", digest(c(text, overrides, unlist(as.list(files, sorted = TRUE)))), ".yaml")
  files[[path]] <- text
  list(path = path, overrides = overrides, files = as.list(files))
}

is_text <- function(value) is.character(value) && length(value) == 1 && is.null(names(value))

is_file <- function(value, keys) is.data.frame(value) || (is.matrix(value) && any(keys %in% file_keys))

digest <- function(texts) {
  path <- tempfile()
  on.exit(unlink(path))
  writeBin(enc2utf8(texts), path)
  substr(tools::md5sum(path), 1, 10)
}

to_json <- function(value, keys, files) {
  if (is_file(value, keys)) {
    path <- paste(c(keys, "csv"), collapse = ".")
    files[[path]] <- to_csv(value)
    return(quote_text(path))
  }
  if (is.matrix(value)) {
    return(to_json(lapply(seq_len(nrow(value)), function(row) unname(as.list(value[row, ]))), keys, files))
  }
  if (is.list(value) || length(value) != 1 || !is.null(names(value))) {
    return(collection_to_json(value, keys, files))
  }
  scalar_to_json(value, keys)
}

collection_to_json <- function(value, keys, files) {
  labels <- if (is.null(names(value))) as.character(seq_along(value)) else names(value)
  items <- vapply(seq_along(value), function(i) to_json(value[[i]], c(keys, labels[i]), files), "")
  if (is.null(names(value))) {
    return(paste0("[", paste(items, collapse = ", "), "]"))
  }
  paste0("{", paste0(vapply(labels, quote_text, ""), ": ", items, collapse = ", ", recycle0 = TRUE), "}")
}

scalar_to_json <- function(value, keys) {
  if (!is.atomic(value) || is.na(value)) {
    what <- if (is.atomic(value)) "NA" else paste("a", class(value)[1])
    fail(paste0(paste(keys, collapse = "."), " cannot be ", what, "."), "bad_value", is_bad_input = TRUE)
  }
  if (is.logical(value)) tolower(value) else if (is.numeric(value)) number_text(value) else quote_text(value)
}

quote_text <- function(text) as.character(jsonlite::toJSON(as.character(text), auto_unbox = TRUE))

# The short form, unless it takes 17 digits to keep the same bits.
number_text <- function(numbers) {
  short <- sprintf("%.15g", numbers)
  ifelse(is.na(numbers) | suppressWarnings(as.numeric(short)) == numbers, short, sprintf("%.17g", numbers))
}

# Rows that are only numbered, as after a selection, have no names worth a column.
to_csv <- function(table) {
  field <- function(text) ifelse(is.na(text), "", paste0('"', gsub('"', '""', text, fixed = TRUE), '"'))
  cells <- function(column) if (is.numeric(column)) ifelse(is.na(column), "", number_text(column)) else field(column)
  header <- colnames(table)
  rows <- if (is.matrix(table)) rownames(table) else attr(table, "row.names")
  columns <- unname(lapply(as.data.frame(table), function(each) cells(if (is.logical(each)) each + 0 else each)))
  if (is.character(rows)) {
    columns <- c(list(field(rows)), columns)
    header <- c("", if (is.null(header)) rows else header)
  }
  lines <- c(if (!is.null(header)) paste(field(header), collapse = ","), do.call(paste, c(columns, sep = ",")))
  paste0(lines, "\n", collapse = "")
}
