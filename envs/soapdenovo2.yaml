channels:
  - conda-forge
  - bioconda
  - nodefaults
dependencies:
  - soapdenovo2=2.42
