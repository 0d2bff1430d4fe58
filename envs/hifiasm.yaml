channels:
  - conda-forge
  - bioconda
dependencies:
  - hifiasm=0.25.0
