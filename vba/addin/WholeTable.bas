Attribute VB_Name = "WholeTable"
' Enters a formula as an array formula over as many cells as its result has.
Option Explicit
Option Private Module

' Neither Evaluate nor FormulaArray takes more. FormulaArray counts them in R1C1 style.
Private Const LONGEST As Long = 255
' In characters. A warning can be a long sentence.
Private Const WIDEST As Double = 28

' Empty when it is done, and otherwise why nothing was changed.
Public Function EnterWholeTable(ByVal selected As Range) As String
    Dim own As Range
    Dim content As String
    Dim result As Variant

    Set own = selected
    If selected.HasArray Then Set own = selected.CurrentArray
    If own.Cells(1, 1).HasFormula Then content = own.Cells(1, 1).Formula
    If Spills(selected) Then
        EnterWholeTable = "This table is whole already."
    ElseIf Not CallsRelxl(content) Then
        EnterWholeTable = "Select a cell that holds a relxl formula."
    ElseIf Len(content) > LONGEST Or Len(own.Cells(1, 1).FormulaR1C1) > LONGEST Then
        EnterWholeTable = "This formula is over 255 characters long, as Excel counts them. Select a block, type it, and press Ctrl+Shift+Enter."
    End If
    If EnterWholeTable <> "" Then Exit Function

    AllowRetry
    FirstReason = ""
    result = own.Worksheet.Evaluate(content)
    If FirstReason <> "" And IsError(FirstOf(result)) Then
        EnterWholeTable = FirstReason
    ElseIf Not IsArray(result) Then
        EnterWholeTable = "This formula gives one value, not a table."
        If IsError(result) Then EnterWholeTable = NOT_REFUSED
    ElseIf HasRows(result) Then
        EnterWholeTable = EnterBlock(own, content, Extent(result, 1), Extent(result, 2))
    Else
        EnterWholeTable = EnterBlock(own, content, 1, Extent(result, 1))
    End If
End Function

Private Function EnterBlock(ByVal own As Range, ByVal content As String, ByVal height As Long, ByVal across As Long) As String
    Dim block As Range
    Dim wasArray As Boolean

    If own.Row + height - 1 > own.Worksheet.Rows.Count Or own.Column + across - 1 > own.Worksheet.Columns.Count Then
        EnterBlock = "The table has " & height & " rows and " & across & " columns, and would pass the edge of the sheet."
        Exit Function
    End If
    Set block = own.Resize(height, across)
    EnterBlock = Obstacle(own, block)
    If EnterBlock <> "" Then
        EnterBlock = "The table needs " & block.Address(False, False) & ", but " & EnterBlock & ". Nothing was changed."
        Exit Function
    End If

    wasArray = own.HasArray
    On Error GoTo Failed
    If wasArray Then own.ClearContents
    block.FormulaArray = content
    FormatNumbers block
    WidenOwnColumns block
    Exit Function
Failed:
    EnterBlock = "Excel refused to enter the table: " & Err.Description
    If wasArray Then Restore own, content
End Function

' A cell that has a format keeps it.
Private Sub FormatNumbers(ByVal block As Range)
    Dim listed As Variant
    Dim words As Variant
    Dim part As Range

    On Error GoTo Unformatted
    For Each listed In Server().Request("number_formats", Array(block.Value2))
        words = Split(listed, " ")
        Set part = block.Cells(CLng(words(0)) + 1, CLng(words(1)) + 1).Resize(CLng(words(2)), 1)
        If part.NumberFormat & "" = "General" Then part.NumberFormat = words(3)
    Next listed
Unformatted:
End Sub

' So that labels can be read. A column that holds anything else keeps the user's width.
Private Sub WidenOwnColumns(ByVal block As Range)
    Dim part As Range
    Dim before As Double
    Dim i As Long

    On Error Resume Next
    For i = 1 To block.Columns.Count
        Set part = block.Columns(i)
        If WorksheetFunction.CountA(part.EntireColumn) = WorksheetFunction.CountA(part) Then
            before = part.ColumnWidth
            part.EntireColumn.AutoFit
            If part.ColumnWidth > WIDEST Then part.ColumnWidth = WIDEST
            If part.ColumnWidth < before Then part.ColumnWidth = before
        End If
    Next i
End Sub

Private Sub Restore(ByVal own As Range, ByVal content As String)
    On Error Resume Next
    own.FormulaArray = content
End Sub

Private Function Obstacle(ByVal own As Range, ByVal block As Range) As String
    Dim merged As Variant

    merged = block.MergeCells
    If IsNull(merged) Then merged = True
    If own.Worksheet.ProtectContents Then
        Obstacle = "the sheet is protected"
    ElseIf merged Then
        Obstacle = "some of those cells are merged"
    ElseIf WorksheetFunction.CountA(block) > WorksheetFunction.CountA(Intersect(own, block)) Then
        Obstacle = "not all of those cells are empty"
    ElseIf ReadsFrom(own, block) Then
        Obstacle = "the formula reads some of those cells"
    End If
End Function

Private Function ReadsFrom(ByVal own As Range, ByVal block As Range) As Boolean
    ' DirectPrecedents raises an error when there are none.
    On Error Resume Next
    ReadsFrom = Not Intersect(own.DirectPrecedents, block) Is Nothing
End Function

' The cell is late-bound because Excel 2016 has no HasSpill.
Private Function Spills(ByVal cell As Object) As Boolean
    On Error Resume Next
    Spills = cell.HasSpill
End Function

Private Function Extent(ByRef result As Variant, ByVal dimension As Long) As Long
    Extent = UBound(result, dimension) - LBound(result, dimension) + 1
End Function

Private Function FirstOf(ByRef result As Variant) As Variant
    If Not IsArray(result) Then
        FirstOf = result
    ElseIf HasRows(result) Then
        FirstOf = result(LBound(result, 1), LBound(result, 2))
    Else
        FirstOf = result(LBound(result))
    End If
End Function
