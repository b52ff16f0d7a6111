Attribute VB_Name = "Clearing"
' The Clear example button.
Option Explicit

Public Sub ClearExample()
    If MsgBox("Empty the inputs and all the data in this workbook? Settings such as the confidence are kept. This cannot be undone.", vbYesNo + vbQuestion + vbDefaultButton2, TITLE) = vbYes Then
        ClearInputs
    End If
End Sub

' Settings, plans already issued and the register are kept.
Public Function ClearInputs() As Long
    Dim listed As Range
    Dim area As Range
    Dim i As Long

    Set listed = Named("relxl_example")
    For i = 1 To listed.Rows.Count
        Set area = Named(listed.Cells(i, 1).Value)
        If Right$(listed.Cells(i, 1).Value, 5) = "_list" Then
            ClearTable area.Worksheet, "relxl_" & listed.Cells(i, 1).Value & "_headings"
        ElseIf area.Cells.Count = 1 Then
            area.MergeArea.ClearContents
        Else
            area.ClearContents
        End If
    Next i
    ClearInputs = listed.Rows.Count
End Function

' A whole sheet. Its date formats go too, as the next table may have other columns.
Private Sub ClearTable(ByVal ws As Worksheet, ByVal headings As String)
    Dim i As Long

    ws.UsedRange.NumberFormat = "General"
    ws.UsedRange.ClearContents
    If Not HasName(headings) Then Exit Sub
    For i = 1 To Named(headings).Columns.Count
        PutValue ws.Cells(1, i), Named(headings).Cells(1, i).Value
    Next i
End Sub
