"""PDF at true size."""

import io

from retroplot.drawing.sheet import MM_PER_INCH, Sheet
from retroplot.errors import printable

_POINTS_PER_MM = 72 / MM_PER_INCH
_ROUND = 1


def to_pdf(sheet: Sheet) -> bytes:
    from reportlab.pdfgen.canvas import Canvas

    output = io.BytesIO()
    size = (sheet.width * _POINTS_PER_MM, sheet.height * _POINTS_PER_MM)
    canvas = Canvas(output, pagesize=size, invariant=1, pageCompression=1)
    canvas.setTitle(printable(sheet.title))
    canvas.setCreator("retroplot")
    canvas.scale(_POINTS_PER_MM, _POINTS_PER_MM)
    canvas.setLineCap(_ROUND)
    canvas.setLineJoin(_ROUND)
    for number, ink in sheet.ink().items():
        canvas.setStrokeColor(sheet.pens[number].colour)
        canvas.setLineWidth(sheet.pens[number].width)
        canvas.addLiteral(" S\n".join(ink.spelled("%.3f %.3f m", " %.3f %.3f l")) + " S")
    canvas.showPage()
    canvas.save()
    return output.getvalue()
