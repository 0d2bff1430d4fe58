channels:
  - conda-forge
  - bioconda
dependencies:
  - spades=4.2.0
