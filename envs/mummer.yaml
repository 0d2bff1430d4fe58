channels:
  - conda-forge
  - bioconda
dependencies:
  - mummer=3.23
