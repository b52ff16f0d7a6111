Attribute VB_Name = "Reading"
' A formula's arguments as the values that Python is sent. relxl/cells/com.py is the other side.
Option Explicit
Option Private Module

Private Const TALL As Long = 1000

' Replaces each range by its values. False if one of its cells has not been calculated yet.
Public Function ReadArguments(ByRef arguments As Variant) As Boolean
    Dim i As Long
    Dim whole As Range
    Dim filled As Range
    Dim values As Variant

    For i = LBound(arguments) To UBound(arguments)
        If IsObject(arguments(i)) Then
            Set whole = arguments(i)
            Set filled = FilledPart(whole)
            values = Unrounded(filled)
            If AwaitsCalculation(filled, values) Then Exit Function
            If filled.Rows.Count < whole.Rows.Count Then values = Array(Tag() & "trimmed", whole.Rows.Count, values)
            arguments(i) = values
        End If
    Next i
    If UBound(arguments) >= LBound(arguments) Then
        If CallerUses1904() Then
            ReDim Preserve arguments(LBound(arguments) To UBound(arguments) + 1)
            arguments(UBound(arguments)) = Tag() & "1904"
        End If
    End If
    ReadArguments = True
End Function

' Whether an optional argument was left out, or is blank.
Public Function IsLeftOut(Optional ByVal given As Variant) As Boolean
    Dim content As Variant

    If IsMissing(given) Then
        IsLeftOut = True
        Exit Function
    End If
    If IsObject(given) Then content = given.Value Else content = given
    If IsArray(content) Or IsError(content) Then Exit Function
    IsLeftOut = Trim$(content & "") = ""
End Function

' A tall range, such as a whole column, is cut to the rows that the sheet uses. A whole sheet is
' cut to its columns too.
Private Function FilledPart(ByVal area As Range) As Range
    Dim height As Long
    Dim across As Long

    If area.Areas.Count > 1 Then Err.Raise 1000, "relxl", "An argument has several areas. Choose one block of cells."
    Set FilledPart = area
    If area.Rows.Count <= TALL Then Exit Function
    across = area.Columns.Count
    With area.Worksheet.UsedRange
        height = AtLeastTwo(.Row + .Rows.Count - area.Row, area.Rows.Count)
        If across > TALL Then across = AtLeastTwo(.Column + .Columns.Count - area.Column, across)
    End With
    Set FilledPart = area.Resize(height, across)
End Function

Private Function AtLeastTwo(ByVal filled As Long, ByVal most As Long) As Long
    AtLeastTwo = filled
    If filled < 2 Then AtLeastTwo = 2
    If filled > most Then AtLeastTwo = most
End Function

' Value keeps dates apart from numbers, but rounds a currency to four places.
Public Function Unrounded(ByVal area As Range) As Variant
    Dim values As Variant
    Dim exact As Variant
    Dim r As Long
    Dim c As Long

    values = area.Value
    If VarType(values) = vbCurrency Then values = area.Value2
    If IsArray(values) Then
        For c = 1 To UBound(values, 2)
            For r = 1 To UBound(values, 1)
                If VarType(values(r, c)) = vbCurrency Then
                    If IsEmpty(exact) Then exact = area.Value2
                    values(r, c) = exact(r, c)
                End If
            Next r
        Next c
    End If
    Unrounded = values
End Function

' Excel may call a function before its arguments are ready. A formula's cell is then Empty, which a
' calculated one never is.
Private Function AwaitsCalculation(ByVal area As Range, ByRef values As Variant) As Boolean
    Dim hasFormulas As Variant
    Dim formulas As Variant
    Dim r As Long
    Dim c As Long

    hasFormulas = area.HasFormula
    If IsNull(hasFormulas) Then hasFormulas = True
    If Not hasFormulas Then Exit Function
    If Not IsArray(values) Then
        AwaitsCalculation = IsEmpty(values)
        Exit Function
    End If
    For r = 1 To UBound(values, 1)
        For c = 1 To UBound(values, 2)
            If IsEmpty(values(r, c)) Then
                If IsEmpty(formulas) Then formulas = FormulasOf(area)
                If Not IsArray(formulas) Then Exit Function
                AwaitsCalculation = formulas(r, c) <> ""
                If AwaitsCalculation Then Exit Function
            End If
        Next c
    Next r
End Function

' Empty where a protected sheet hides them.
Private Function FormulasOf(ByVal area As Range) As Variant
    On Error Resume Next
    FormulasOf = area.Formula
End Function

' A date cell arrives as a date, but TODAY() arrives as a number in the workbook's date system.
Private Function CallerUses1904() As Boolean
    Dim book As Workbook

    ' A macro has no calling cell.
    On Error Resume Next
    Set book = Application.ThisCell.Worksheet.Parent
    If book Is Nothing Then Set book = ActiveWorkbook
    CallerUses1904 = book.Date1904
End Function
