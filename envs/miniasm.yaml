channels:
  - conda-forge
  - bioconda
dependencies:
  - miniasm=0.3
  - minimap2=2.31
  - racon=1.5.0
