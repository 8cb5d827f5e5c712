"""The book's practice problems, in one file for each chapter."""
