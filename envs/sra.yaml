channels:
  - conda-forge
  - bioconda
dependencies:
  - sra-tools=3.1.1
