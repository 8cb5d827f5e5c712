"""The book as a static site, a PDF, notebooks and a wheel for students."""
