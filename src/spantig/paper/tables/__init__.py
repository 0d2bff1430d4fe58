"""From the jobs' results to each paper's tables and figures, beside the published ones."""
