"""Running untrusted cells."""
