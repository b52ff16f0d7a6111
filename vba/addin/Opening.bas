Attribute VB_Name = "Opening"
' Repairs a workbook as it opens, if it is one of relxl's or links to relxl. Any other is left to
' the Repair links button.
Option Explicit
Option Private Module

' Excel refuses much while a workbook leaves Protected View, so its next activations try again.
Private Const RETRIES As Long = 3

' By each workbook's path.
Private mRetriesLeft As New Collection

' Opening must never be held up, so nothing here raises. The button reports what failed.
Public Sub Opened(ByVal book As Workbook)
    On Error Resume Next
    Attempt book, RETRIES
End Sub

Public Sub Activated(ByVal book As Workbook)
    Dim remaining As Long

    On Error Resume Next
    remaining = mRetriesLeft(book.FullName)
    If remaining > 0 Then Attempt book, remaining - 1
End Sub

Private Sub Attempt(ByVal book As Workbook, ByVal remaining As Long)
    On Error Resume Next
    mRetriesLeft.Remove book.FullName
    ' A repair that got halfway has changed the link, which a quick one would then trust.
    If WasRepaired(book, remaining < RETRIES) Or remaining = 0 Then Exit Sub
    mRetriesLeft.Add remaining, book.FullName
End Sub

Private Function WasRepaired(ByVal book As Workbook, ByVal thorough As Boolean) As Boolean
    On Error GoTo Refused
    If IsOurs(book) Or RelxlLinks(book).Count > 0 Then WasRepaired = RepairLinks(book, thorough) = 0
Refused:
End Function
