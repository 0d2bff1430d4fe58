channels:
  - conda-forge
  - bioconda
dependencies:
  - quast=5.3.0
  - python=3.11 # QUAST imports distutils, which later Pythons lack
