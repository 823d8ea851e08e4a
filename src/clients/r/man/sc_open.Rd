\name{sc_open}
\alias{sc_open}
\alias{sc_wait}
\alias{sc_cancel}
\alias{sc_report}
\alias{plot.sc_sweep}
\title{A stored sweep: its views, its end and its figures}
\description{
A sweep is one revision of a name. Each of its views, such as \code{sweep$results} or \code{sweep$risks}, is a data frame with
the columns of \code{sweepcluster export}; \code{sweep$views} lists them. It also has \code{name}, \code{revision},
\code{state} and \code{points}.

\code{sc_open} finds the latest revision of a name. \code{sc_wait} follows a sweep to its end, and \code{sc_cancel} stops the
work on it. \code{sc_report} writes \file{index.html} and the figures, and \code{plot} draws some of those.
}
\usage{
sc_open(name)
sc_wait(sweep)
sc_cancel(sweep)
sc_report(sweep, folder, axes = NULL, at = NULL)
\method{plot}{sc_sweep}(x, y = 1, ...)
}
\arguments{
\item{name}{The name of a stored sweep.}
\item{sweep, x}{A sweep.}
\item{folder}{Where to write. It is made if need be.}
\item{axes}{One parameter for curves, or two for heat maps.}
\item{at}{Named values. Only the points that have them are drawn.}
\item{y}{The numbers or the names of the figures to draw.}
\item{\dots}{\code{axes} and \code{at}.}
}
\value{
\code{sc_report} returns the paths of its files, and \code{plot} the names of all the figures. The others return the sweep.
}
