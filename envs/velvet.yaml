channels:
  - conda-forge
  - bioconda
dependencies:
  - velvet=1.2.10
