channels:
  - conda-forge
  - bioconda
dependencies:
  - wtdbg=2.5
