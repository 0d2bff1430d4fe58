channels:
  - conda-forge
  - bioconda
  - nodefaults
dependencies:
  - velvet=1.2.10
