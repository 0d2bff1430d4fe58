# config/README.md explains each key. Paths are relative to the project's folder.
format: 1
# title: The heading of the report

sheets:
  samples: config/samples.tsv
  reads: config/reads.tsv
  pairs: config/pairs.tsv
  assemblies: config/assemblies.tsv

assemble:
  # To compare, add flye, hifiasm, miniasm or wtdbg2, or for pairs spades or abyss.
  assemblers: [spantig]
  # spantig starts a circle at dnaA or repA. `first` takes its alphabetically first rotation.
  start: gene

audit:
  # spantig checks its own assemblies against all reads. Set this to check those of others too.
  in_report: false
