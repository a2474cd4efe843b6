"""Table files for tests, made without the project's own writers."""

import csv
import io
import zipfile
from xml.sax.saxutils import escape

import openpyxl

_ODS = (
    '<o:document-content xmlns:o="urn:oasis:names:tc:opendocument:xmlns:office:1.0" '
    'xmlns:t="urn:oasis:names:tc:opendocument:xmlns:table:1.0" '
    'xmlns:x="urn:oasis:names:tc:opendocument:xmlns:text:1.0">'
    "<o:body><o:spreadsheet>{}</o:spreadsheet></o:body></o:document-content>"
)


def zip_bytes(members):
    out = io.BytesIO()
    with zipfile.ZipFile(out, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, data in members.items():
            archive.writestr(name, data)
    return out.getvalue()


def csv_text(rows, separator=",", quoting=csv.QUOTE_MINIMAL):
    out = io.StringIO()
    csv.writer(out, delimiter=separator, quoting=quoting).writerows(rows)
    return out.getvalue()


def saved(book):
    out = io.BytesIO()
    book.save(out)
    return out.getvalue()


def xlsx_bytes(sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    return saved(book)


def ods_from_xml(tables):
    mimetype = "application/vnd.oasis.opendocument.spreadsheet"
    return zip_bytes({"mimetype": mimetype, "content.xml": _ODS.format(tables)})


def ods_bytes(sheets):
    def cell(value):
        if value in (None, ""):
            return "<t:table-cell/>"
        kind = 'o:value-type="string"'
        if not isinstance(value, str):
            kind = f'o:value-type="float" o:value="{value}"'
        return f"<t:table-cell {kind}><x:p>{escape(str(value))}</x:p></t:table-cell>"

    def table(name, rows):
        body = "".join(f"<t:table-row>{''.join(map(cell, row))}</t:table-row>" for row in rows)
        return f'<t:table t:name="{name}">{body}</t:table>'

    return ods_from_xml("".join(table(name, rows) for name, rows in sheets.items()))
