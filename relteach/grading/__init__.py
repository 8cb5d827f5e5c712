"""Running, marking and recording submitted notebooks. The only user of nbgrader."""
