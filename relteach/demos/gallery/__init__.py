"""The book's demos. Each file defines ``demo``; its file name is the name to show it by."""
