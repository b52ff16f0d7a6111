Attribute VB_Name = "Entering"
' Goes through a workbook's names and formulas, and enters again those that a repair concerns.
Option Explicit
Option Private Module

Public Const PREFIXED_CALLS As Long = 1
Public Const ALL_CALLS As Long = 2
Public Const OLD_NAMES As Long = 3

' One of the three above.
Private mWhich As Long

' Returns how many could not be entered, as on a protected sheet.
Public Function EnterFormulas(ByVal book As Workbook, ByVal which As Long) As Long
    Dim ws As Worksheet

    mWhich = which
    EnterFormulas = RepairNames(book)
    For Each ws In book.Worksheets
        EnterFormulas = EnterFormulas + RepairSheet(ws)
    Next ws
End Function

Private Function RepairNames(ByVal book As Workbook) As Long
    Dim defined As Object
    Dim content As String

    On Error Resume Next
    For Each defined In book.Names
        content = ""
        content = defined.RefersTo
        If NeedsEntry(content) Then
            Err.Clear
            HoldExcel
            defined.RefersTo = Repaired(content)
            If Err.Number <> 0 Then RepairNames = RepairNames + 1
        End If
    Next defined
End Function

Private Function RepairSheet(ByVal ws As Worksheet) As Long
    Dim area As Range
    Dim found As Range
    Dim formulas As Variant
    Dim r As Long
    Dim c As Long

    ' SpecialCells raises an error on a sheet that has no formula, or is protected.
    On Error Resume Next
    If ws.ProtectContents Then Set found = ws.UsedRange
    Set found = ws.UsedRange.SpecialCells(xlCellTypeFormulas)
    ' A protected sheet may hide its formulas. The other sheets are still repaired.
    On Error GoTo Hidden
    If found Is Nothing Then Exit Function
    For Each area In found.Areas
        formulas = area.Formula
        If IsArray(formulas) Then
            For r = 1 To UBound(formulas, 1)
                For c = 1 To UBound(formulas, 2)
                    If NeedsEntry(formulas(r, c)) Then RepairSheet = RepairSheet + EnterAgain(area.Cells(r, c))
                Next c
            Next r
        ElseIf NeedsEntry(formulas & "") Then
            RepairSheet = RepairSheet + EnterAgain(area)
        End If
    Next area
    Exit Function
Hidden:
    RepairSheet = RepairSheet + 1
End Function

' Returns 1 on failure. The cell is late-bound because Excel 2016 has no Formula2.
Private Function EnterAgain(ByVal cell As Object) As Long
    On Error GoTo Failed
    ' On a protected sheet every cell is read, and text may look like a formula.
    If Not cell.HasFormula Then Exit Function
    HoldExcel
    If cell.HasArray Then
        If cell.Address = cell.CurrentArray.Cells(1, 1).Address Then
            cell.CurrentArray.FormulaArray = Repaired(cell.FormulaArray)
        End If
    ElseIf HasFormula2(cell) Then
        ' Setting Formula would stop a table from spilling.
        cell.Formula2 = Repaired(cell.Formula2)
    Else
        cell.Formula = Repaired(cell.Formula)
    End If
    Exit Function
Failed:
    EnterAgain = 1
End Function

Private Function HasFormula2(ByVal cell As Object) As Boolean
    On Error Resume Next
    HasFormula2 = Len(cell.Formula2) > 0
End Function

' A formula that could reach outside the workbook is never entered on the user's behalf.
Private Function NeedsEntry(ByVal content As String) As Boolean
    If Left$(content, 1) <> "=" Then Exit Function
    If InStr(content, "|") > 0 Or InStr(1, content, "WEBSERVICE", vbTextCompare) > 0 Then Exit Function
    If mWhich = ALL_CALLS Then
        NeedsEntry = CallsRelxl(content)
    Else
        NeedsEntry = Repaired(content) <> content
    End If
End Function

Private Function Repaired(ByVal content As String) As String
    If mWhich = OLD_NAMES Then
        Repaired = WithNewNames(content)
    Else
        Repaired = Bare(content)
    End If
End Function
