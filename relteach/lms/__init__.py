"""Work in from a learning platform, marks and feedback back out. One platform a file."""
