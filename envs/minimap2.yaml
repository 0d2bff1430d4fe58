channels:
  - conda-forge
  - bioconda
dependencies:
  - minimap2=2.31
