# For `snakemake --use-conda`. spantig.post-deploy.sh builds this clone into the environment.
channels:
  - conda-forge
dependencies:
  - python=3.11
  - pip
  - cxx-compiler
  - zlib
