Attribute VB_Name = "Links"
' Excel saves a call to an add-in with that add-in's path, and Calc 7.4 saves it with a prefix of
' its own. On another PC both show #NAME? until they are pointed at this add-in.
Option Explicit
Option Private Module

' Returns how many links and formulas could not be repaired, as on a protected sheet.
' Unless it is thorough, it trusts the formulas of a workbook that already links to a relxl.xlam.
Public Function RepairLinks(ByVal book As Workbook, ByVal thorough As Boolean) As Long
    Dim wasSaved As Boolean
    Dim failures As Long
    Dim which As Long
    Dim status As Variant

    If book.IsAddin Then Exit Function
    wasSaved = book.Saved
    status = Application.StatusBar
    On Error GoTo Failed
    Application.StatusBar = "relxl is connecting the formulas of " & book.Name & ", and calculating them..."
    which = PREFIXED_CALLS
    If thorough Or RelxlLinks(book).Count = 0 Then which = ALL_CALLS
    failures = Relink(book)
    If HasOldNames(book) Then
        failures = failures + ReplaceOldNames(book)
        which = ALL_CALLS
    End If
    If IsOurs(book) Then MendLists book
    failures = failures + EnterFormulas(book, which)
Finished:
    On Error Resume Next
    ReleaseExcel
    Application.StatusBar = status
    book.Saved = wasSaved
    RepairLinks = failures
    Exit Function
Failed:
    failures = failures + 1
    Resume Finished
End Function

' The paths under which the workbook knows a relxl.xlam.
Public Function RelxlLinks(ByVal book As Workbook) As Collection
    Dim sources As Variant
    Dim source As Variant

    Set RelxlLinks = New Collection
    sources = book.LinkSources(xlExcelLinks)
    If Not IsArray(sources) Then Exit Function
    For Each source In sources
        If LCase$(Right$("\" & Replace(source, "/", "\"), 11)) = "\relxl.xlam" Then RelxlLinks.Add source
    Next source
End Function

' Whether it was made from one of relxl's templates. Either mark may have been removed.
Public Function IsOurs(ByVal book As Workbook) As Boolean
    Dim mark As Object

    On Error Resume Next
    Set mark = book.Names("relxl_inputs")
    If mark Is Nothing Then Set mark = book.CustomDocumentProperties("relxl format")
    IsOurs = Not mark Is Nothing
End Function

Private Function Relink(ByVal book As Workbook) As Long
    Dim sources As Collection
    Dim source As Variant

    Set sources = RelxlLinks(book)
    On Error Resume Next
    For Each source In sources
        If StrComp(source, ThisWorkbook.FullName, vbTextCompare) <> 0 Then
            Err.Clear
            HoldExcel
            book.ChangeLink CStr(source), ThisWorkbook.FullName, xlLinkTypeExcelLinks
            If Err.Number <> 0 Then Relink = Relink + 1
        End If
    Next source
End Function

' A template's list is a name for a whole sheet. Deleting every cell of that sheet breaks it.
Private Sub MendLists(ByVal book As Workbook)
    Dim defined As Object

    For Each defined In book.Names
        If defined.Name Like "*_list" And defined.RefersTo Like "=?*![#]REF!" And Not defined.RefersTo Like "=[#]*" Then
            HoldExcel
            defined.RefersTo = Replace(defined.RefersTo, "!#REF!", "!$1:$1048576")
        End If
    Next defined
End Sub
