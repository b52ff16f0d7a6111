Attribute VB_Name = "Analysing"
' The Analyse this table button. relxl/hosts/analysing.py decides, and the user's sheet is only read.
Option Explicit
Option Private Module

Public Const NO_TABLE As String = "Select a cell of your table, or the whole table with its headings."

' Returns what to tell the user, if anything.
Public Function AnalyseTable(ByVal selected As Range) As String
    Dim area As Range
    Dim chosen As Long
    Dim reply As Variant

    On Error GoTo Failed
    Set area = TableOf(selected)
    If area Is Nothing Then
        AnalyseTable = NO_TABLE
        Exit Function
    End If
    area.Select
    Application.StatusBar = "relxl is reading the table..."
    chosen = Choice(Server().Request("propose", Array(Unrounded(area), _
        area.Worksheet.Name & "!" & area.Address(False, False), HasHiddenRows(area), HasMoreBelow(area))))
    If chosen = 0 Then
        Server().Request "cancel", Array()
    Else
        Application.StatusBar = "relxl is filling the workbook..."
        reply = Server().Request("choose", Array(chosen - 1))
        If reply(0) = "open" Then NewFromWritten reply(1) Else AnalyseTable = reply(1)
    End If
Finished:
    Application.StatusBar = False
    Exit Function
Failed:
    AnalyseTable = Err.Description
    Resume Finished
End Function

' The block of filled cells around one cell, or else what is selected. Nothing if that is no table.
Private Function TableOf(ByVal selected As Range) As Range
    Dim area As Range

    If selected.Areas.Count > 1 Then Exit Function
    Set area = selected
    If selected.Address = selected.Cells(1, 1).MergeArea.Address Then Set area = selected.CurrentRegion
    Set area = Intersect(area, selected.Worksheet.UsedRange)
    If area Is Nothing Then Exit Function
    If area.Rows.Count > 1 And WorksheetFunction.CountA(area) > 1 Then Set TableOf = area
End Function

Private Function HasHiddenRows(ByVal area As Range) As Boolean
    ' Subtotal 103 counts the filled cells of the rows that can be seen.
    HasHiddenRows = WorksheetFunction.Subtotal(103, area) < WorksheetFunction.CountA(area)
End Function

' A blank row ends the block, and the table may go on after it.
Private Function HasMoreBelow(ByVal area As Range) As Boolean
    Dim below As Long

    With area.Worksheet.UsedRange
        below = .Row + .Rows.Count - area.Row - area.Rows.Count
    End With
    If below > 0 Then HasMoreBelow = WorksheetFunction.CountA(area.Resize(below).Offset(area.Rows.Count)) > 0
End Function

' The proposal has a description and then the analyses. Returns the number of one, or 0 for Cancel.
Private Function Choice(ByVal proposal As Variant) As Long
    Dim prompt As String
    Dim typed As String
    Dim i As Long

    prompt = proposal(0) & vbLf & vbLf & "Press OK for the first analysis, or type another number:"
    For i = 1 To UBound(proposal)
        prompt = prompt & vbLf & i & "  " & proposal(i)
    Next i
    Do
        typed = Trim$(InputBox(prompt, "Analyse this table", "1"))
        For i = 1 To UBound(proposal)
            If typed = CStr(i) Then Choice = i
        Next i
    Loop Until Choice > 0 Or typed = ""
End Function
