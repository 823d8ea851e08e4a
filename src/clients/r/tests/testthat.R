testthat::test_check("sweepcluster")
