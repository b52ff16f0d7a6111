Attribute VB_Name = "Ribbon"
' The buttons of the relxl tab. relxl/hosts/excel/ribbon.py lays them out.
Option Explicit
Option Private Module

Private Const TITLE As String = "relxl"
Public Const NOT_REFUSED As String = "No relxl formula in this cell was refused. For #VALUE!, check that no required argument is missing. " & _
    "For #NAME?, press Repair links. #N/A in a table is a value that these data do not define, or lies past the table's end."

Public Sub RelxlAnalyse(ByVal control As Object)
    Dim said As String

    Prepare
    said = NO_TABLE
    If TypeName(Selection) = "Range" Then said = AnalyseTable(Selection)
    If said <> "" Then MsgBox said, vbInformation, TITLE
End Sub

Public Sub RelxlWholeTable(ByVal control As Object)
    Dim problem As String

    Prepare
    problem = "Select a cell that holds a relxl formula."
    If TypeName(Selection) = "Range" Then problem = EnterWholeTable(ActiveCell)
    If problem <> "" Then MsgBox problem, vbInformation, TITLE
End Sub

Public Sub RelxlWhy(ByVal control As Object)
    Prepare
    If TypeName(Selection) <> "Range" Then
        MsgBox "Select a cell that holds a relxl formula.", vbInformation, TITLE
    Else
        MsgBox ReasonFor(ActiveCell), vbInformation, TITLE
    End If
End Sub

' The cell is calculated again, so that the reason is its own and is current.
Public Function ReasonFor(ByVal cell As Range) As String
    AllowRetry
    FirstReason = ""
    If cell.HasArray Then
        cell.CurrentArray.Calculate
    Else
        cell.Calculate
    End If
    ReasonFor = FirstReason
    If ReasonFor <> "" Then
        ReasonFor = ReasonFor & RightCall(ReasonFor, cell)
        Exit Function
    End If
    ReasonFor = "No relxl formula in this cell was refused."
    If IsError(cell.Value) Then ReasonFor = NOT_REFUSED
End Function

' Empty unless the arguments would do in other places.
Private Function RightCall(ByVal reason As String, ByVal cell As Range) As String
    On Error Resume Next
    RightCall = vbLf & vbLf & Server().Request("right_call", Array(reason, cell.FormulaLocal, Separators()))(0)
End Function

' As this Excel writes a formula: the decimal mark, and what parts columns, rows and arguments.
Private Function Separators() As String
    With Application
        Separators = .International(xlDecimalSeparator) & .International(xlColumnSeparator) & _
            .International(xlRowSeparator) & .International(xlListSeparator)
    End With
End Function

Public Sub RelxlRepairLinks(ByVal control As Object)
    Dim failures As Long

    Prepare
    If ActiveWorkbook Is Nothing Then Exit Sub
    failures = RepairLinks(ActiveWorkbook, True)
    If failures = 0 Then
        MsgBox "The relxl formulas of this workbook now use this add-in.", vbInformation, TITLE
    Else
        MsgBox failures & " links or formulas could not be repaired. Unprotect the sheets and try again. " & _
            "An array formula over 255 characters long must be entered again by hand.", vbExclamation, TITLE
    End If
End Sub

Public Sub RelxlSelfTest(ByVal control As Object)
    Prepare
    MsgBox SelfTestReport(), vbInformation, TITLE
End Sub

Public Sub RelxlHelp(ByVal control As Object)
    Dim book As Workbook

    Prepare
    On Error GoTo Failed
    Set book = NewFromWritten(Server().Request("help_workbook", Array(Separators()))(0))
    book.Saved = True
    Exit Sub
Failed:
    MsgBox Err.Description, vbExclamation, TITLE
End Sub

' The button's tag is the template's name.
Public Sub RelxlNew(ByVal control As Object)
    Prepare
    On Error GoTo NotFound
    NewFrom control.Tag & ".xlsm"
    Exit Sub
NotFound:
    MsgBox "The template could not be opened: " & Err.Description & " Close Excel and run: relxl install", vbExclamation, TITLE
End Sub

Public Function NewFrom(ByVal fileName As String) As Workbook
    ' A workbook opened from here runs its macros, so it must be in the templates' own folder.
    If fileName Like "*[\/:]*" Then Err.Raise 1000, TITLE, "That is not a template."
    Set NewFrom = Workbooks.Add(TemplateFolder() & "\" & fileName)
    ' A new workbook raises no WorkbookOpen event.
    Opened NewFrom
End Function

Private Sub Prepare()
    ThisWorkbook.Listen
    AllowRetry
End Sub

' From a file that Python has just written, which is then deleted.
Public Function NewFromWritten(ByVal path As String) As Workbook
    Set NewFromWritten = Workbooks.Add(path)
    Server().Request "discard", Array()
    Opened NewFromWritten
End Function
