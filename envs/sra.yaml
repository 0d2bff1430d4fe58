channels:
  - conda-forge
  - bioconda
  - nodefaults
dependencies:
  - sra-tools=3.1.1
