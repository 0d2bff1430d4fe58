$schema: https://json-schema.org/draft/2020-12/schema
description: A row for each file, folder or pattern of long reads.
type: object
additionalProperties: false
required: [sample, reads]
properties:
  sample: { description: the sample's name, type: string }
  reads: { description: "a file, folder or pattern of reads", type: string, format: reads }
  platform:
    description: exact, pacbio-hifi, pacbio-clr, nanopore-hq or nanopore
    type: string
    enum: [exact, pacbio-hifi, pacbio-clr, nanopore-hq, nanopore]
  library: { description: a name for the files that are assembled together, type: string }
  notes: { description: free text, type: string }
