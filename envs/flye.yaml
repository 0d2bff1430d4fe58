channels:
  - conda-forge
  - bioconda
dependencies:
  - flye=2.9.5
