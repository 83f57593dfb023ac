format: jb-book
root: book/index
parts:
  - caption: "Part I: The paper"
    numbered: 1
    chapters:
      - file: notebooks/01-problem
      - file: notebooks/02-codes
      - file: notebooks/03-errors
      - file: notebooks/04-lemma-1
      - file: notebooks/05-optimum
      - file: notebooks/06-real-codes
      - file: notebooks/07-exponents
        sections:
          - file: notebooks/07b-appendix-b
          - file: notebooks/07c-the-limit
          - file: notebooks/07d-the-length
          - file: notebooks/07e-answers
  - caption: "Part II: Real codes"
    numbered: 1
    chapters:
      - file: notebooks/08-running
      - file: notebooks/09-decisions
      - file: notebooks/10-which-code
      - file: notebooks/11-your-code
      - file: notebooks/12-long-codes
        sections:
          - file: notebooks/12b-the-sensor
      - file: notebooks/13-any-quantizer
  - caption: "Part III: Real data"
    numbered: 1
    chapters:
      - file: notebooks/14-any-data
      - file: notebooks/15-same-chip
      - file: notebooks/16-near-strangers
  - caption: "Part IV: Beyond independence"
    numbered: 1
    chapters:
      - file: notebooks/17-any-p1
      - file: notebooks/18-binning
      - file: notebooks/19-two-sensors
      - file: notebooks/20-long-schemes
        sections:
          - file: notebooks/20b-quantize-then-bin
  - caption: "Part V: Other models"
    numbered: 1
    chapters:
      - file: notebooks/21-noisy-link
      - file: notebooks/22-real-values
  - caption: In closing
    numbered: 1
    chapters:
      - file: notebooks/23-what-to-send
  - caption: Reference
    chapters:
      - file: book/explorer
      - file: book/instructors
      - file: book/notation
      - file: book/paper
      - file: book/related
      - file: book/command-line
      - file: book/formats
      - file: book/specification
      - file: book/limits
      - file: book/speed
      - file: book/api
      - file: book/bibliography
      - file: CHANGELOG
