"""What every method needs: time, progress, workers, compiled kernels and HiGHS."""
