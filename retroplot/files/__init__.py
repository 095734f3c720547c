"""Bytes in and out: bounded reads, text as people save it, and writes that lose nothing."""
