channels:
  - conda-forge
  - bioconda
dependencies:
  - abyss=2.3.10
