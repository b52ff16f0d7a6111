Attribute VB_Name = "SelfTest"
' Known answers through the whole chain: in the cells of a scratch workbook, and in a real template.
' relxl/hosts/known_answers.py has them.
Option Explicit
Option Private Module

' What the table of TALL_ROWS gave, if it was wrong. The limit may be Excel's own.
Private mTallFault As String

Public Function SelfTestReport() As String
    Dim failures As String

    AllowRetry
    failures = ScratchFailures() & TemplateFailure()
    If failures <> "" Then
        SelfTestReport = "Self-test failed:" & failures
        Exit Function
    End If
    SelfTestReport = "All " & KnownAnswers().Count & " known answers are right in this Excel. " & _
        "The planner calculates, issues a plan and exports it."
    If mTallFault <> "" Then SelfTestReport = SelfTestReport & vbLf & vbLf & _
        "Note: this Excel did not take a result of " & TALL_ROWS & " rows. Keep a result under 65,536 rows." & mTallFault
End Function

Private Function ScratchFailures() As String
    Dim book As Workbook
    Dim known As Variant

    Set book = Workbooks.Add
    With book.Worksheets(1)
        .Range("A1").Value = "Hours"
        .Range("A2").Value = 1
        .Range("A4").Value = 3
        .Range("B1").Value = 1
        .Range("B2").Value = CVErr(xlErrNA)
        .Range("C1").Resize(TALL_ROWS, 1).Value = Counting(TALL_ROWS)
    End With
    For Each known In KnownAnswers()
        ScratchFailures = ScratchFailures & Failure(book.Worksheets(1).Range("D1"), known(0), known(1))
    Next known
    mTallFault = Failure(book.Worksheets(1).Range("D1"), TALL_FORMULA, TALL_ANSWER)
    book.Close False
End Function

Private Function Counting(ByVal last As Long) As Variant
    Dim numbers() As Double
    Dim i As Long

    ReDim numbers(1 To last, 1 To 1)
    For i = 1 To last
        numbers(i, 1) = i
    Next i
    Counting = numbers
End Function

' The template is opened as a user's file is, with no help from here, and then used.
Public Function TemplateFailure() As String
    Dim book As Workbook
    Dim problem As String

    On Error GoTo Failed
    If IsOpen(TEMPLATE_FILE) Then
        Set book = NewFrom(TEMPLATE_FILE)
    Else
        Set book = Workbooks.Open(TemplateFolder() & "\" & TEMPLATE_FILE, 0, True)
    End If
    problem = Mismatch(book, TEMPLATE_BEFORE, "as it opened")
    book.Names(TEMPLATE_INPUT).RefersToRange.Value = TEMPLATE_TYPED
    If Application.Calculation = xlCalculationManual Then Application.Calculate
    If problem = "" Then problem = Mismatch(book, TEMPLATE_AFTER, "after an input changed")
    If problem = "" Then problem = ButtonsFailure(book)
Finished:
    On Error Resume Next
    If Not book Is Nothing Then book.Close False
    Server().Request "discard", Array()
    If problem <> "" Then TemplateFailure = vbLf & "The planner " & problem
    Exit Function
Failed:
    problem = "could not be tried: " & Err.Description
    Resume Finished
End Function

' What Generate plan and Export report do, in a copy that is saved in a temporary folder.
Private Function ButtonsFailure(ByVal book As Workbook) As String
    Dim said As String

    book.SaveAs Server().Request("scratch_folder", Array())(0) & "\relxl-self-test.xlsm", xlOpenXMLWorkbookMacroEnabled
    book.Names(TEMPLATE_SUPPLIER).RefersToRange.Value = "Self-test"
    book.Names(TEMPLATE_ITEM).RefersToRange.Value = "Self-test"
    said = Application.Run("'" & book.Name & "'!Plans.IssuePlan", book.Names(TEMPLATE_INPUT).RefersToRange.Worksheet.Name)
    If said <> "" Then
        ButtonsFailure = "issued no plan. " & said
        Exit Function
    End If
    said = Application.Run("'" & book.Name & "'!Exporting.ExportFiles")
    If Left$(said, 6) <> "Saved " Then ButtonsFailure = "exported no report. " & said
End Function

Private Function Mismatch(ByVal book As Workbook, ByVal expected As Double, ByVal moment As String) As String
    Dim got As Variant

    got = book.Names(TEMPLATE_RESULT).RefersToRange.Value
    If VarType(got) = vbDouble Then
        If got = expected Then Exit Function
    End If
    Mismatch = "did not show " & expected & " units " & moment & ". " & book.Names(TEMPLATE_FINDING).RefersToRange.Cells(1, 1).Text
End Function

' Excel cannot open two files of one name.
Private Function IsOpen(ByVal fileName As String) As Boolean
    Dim book As Workbook

    For Each book In Workbooks
        If StrComp(book.Name, fileName, vbTextCompare) = 0 Then IsOpen = True
    Next book
End Function

' Empty when the cell shows what is expected: a number, or TRUE. Braces mark an array formula.
Private Function Failure(ByVal cell As Range, ByVal content As String, ByVal expected As Variant) As String
    Dim got As Variant

    On Error GoTo Failed
    FirstReason = ""
    cell.ClearContents
    If Left$(content, 1) = "{" Then
        cell.FormulaArray = "=" & Mid$(content, 2, Len(content) - 2)
    Else
        cell.Formula = "=" & content
    End If
    cell.Calculate
    got = cell.Value
    If VarType(got) = VarType(expected) Then
        If Abs(got - expected) <= TOLERANCE * Abs(expected) Then Exit Function
    End If
    Failure = vbLf & Left$(content, 30) & " gave " & cell.Text & ", not " & expected & ". " & FirstReason
    Exit Function
Failed:
    Failure = vbLf & Left$(content, 30) & " could not be entered: " & Err.Description
End Function
