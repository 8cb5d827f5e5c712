"""Confining a forked process on Linux: namespaces, Landlock and seccomp, and probes of the result.

Namespaces and Landlock each keep files private on their own, since many hosts have only one.
"""
