"""GPX, whole or damaged. In: a `Document`. Out: batches of points, from `points.read_points`.

An XML parser calls back once for each tag and stops at the first fault. This reader takes a
chunk of some megabytes and finds all its tags at once, as arrays with a row for each tag:

    text      <trkseg>  <trkpt lat="1" lon="2">  <ele>7  </ele>  </trkpt>  </trkseg>
    row       0         1                        2       3       4         5
    kind      TRKSEG    TRKPT                    ELE     ELE     TRKPT     TRKSEG
    nesting   +1        +1                       +1      −1      −1        −1
    depth     1         2                        3       2       1         0
    outline   yes       yes                      no      no      yes       yes
    owner     none      point 0                  0       0       none      none

Every later question is one about these arrays. The heights, for example, are the texts after the
rows of kind ELE that have an owner and lie one level below it. Once comments are gone, `<` can
only start a tag, so damage ends at the next `<` and needs no reader of its own.

A chunk goes through the modules in this order:

    markup      takes out comments, CDATA and declarations
    regular     cuts out runs of points that are spelt like one `model`, as a shortcut
    tags        finds the tags and their attributes, and looks up their `kinds`
    namespaces  sets aside the elements of other schemas
    outline     picks the tags that give the document its structure
    scanner     carries an unfinished end into the next chunk, and holds the limits
    chunk       pairs the start and end of each point
    damage      finds stray bytes and broken tags
    fields      parses the values of the points
    assembler   numbers tracks and segments, reads names, and makes the batches
"""
