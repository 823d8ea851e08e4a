\name{sc_sql}
\alias{sc_sql}
\alias{sc_close}
\title{Query the database, or end the program}
\description{
\code{sc_sql} runs one query, which cannot write. The views are in the schema \code{sweep}.

All calls go to one \command{sweepcluster} program: the one in \env{SWEEPCLUSTER}, in this package, or on \env{PATH}. It ends
with R. \code{sc_close} ends it now, and with it the embedded database; the next call starts it again.
}
\usage{
sc_sql(query)
sc_close()
}
\arguments{
\item{query}{One SQL statement.}
}
\value{
\code{sc_sql} returns a data frame.
}
