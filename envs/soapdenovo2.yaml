channels:
  - conda-forge
  - bioconda
dependencies:
  - soapdenovo2=2.42
