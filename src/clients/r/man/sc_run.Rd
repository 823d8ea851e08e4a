\name{sc_run}
\alias{sc_run}
\alias{sc_point}
\alias{sc_submit}
\alias{sc_plan}
\alias{sweepcluster}
\title{Compute a sweep, or one point of it}
\description{
\code{sc_run} computes a sweep here, or what is left of it, and stores it. \code{sc_point} computes every method and output
of a sweep that has one point, and needs no database. \code{sc_submit} hands a sweep to the workers of the database in
\env{SWEEPCLUSTER_DB}, and returns at once. \code{sc_plan} checks a sweep, and tells what it will cost and skip.
}
\usage{
sc_run(.sweep, ...)
sc_point(.sweep, ...)
sc_submit(.sweep, ...)
sc_plan(.sweep, ...)
}
\arguments{
\item{.sweep}{The path of a sweep file, YAML text, or a named list with the same keys. A data frame or a matrix may stand
wherever the path of a CSV file does.}
\item{\dots}{Named values that override its parameters and keys, as \code{--set} does.}
}
\details{
An interrupt stops the computation and keeps what is stored. The option \code{sweepcluster.progress} shows or hides the
progress bar, and \code{sweepcluster.threads} sets how many units \code{sc_run} computes at once.

Bad input signals a condition of the class \code{sweepcluster_input_error}, with \code{message}, \code{code}, \code{file} and
\code{line}. It and any other fault have the class \code{sweepcluster_error}.
}
\value{
\code{sc_run} and \code{sc_submit} return a sweep; see \code{\link{sc_open}}. A point has its views as data frames in the same
way, and \code{$params}. A plan is a list with \code{points}, \code{cpu_seconds}, \code{is_lower_bound} and \code{methods}.
}
\examples{
sc_point("parameters: {B: 5, r: 1, N: 20}", N = 40)$results
}
