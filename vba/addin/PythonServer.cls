' xlwings' COM server. What is started comes from the Settings module alone, which the installer
' writes: nothing here reads a workbook, a sheet or a configuration file.
' It is a class because a cell can call what a standard module holds, even if private, and these
' Declares take a path and a command.
Option Explicit

#If Win64 Then
    Private Const DLL_NAME As String = "xlwings64-0.37.8.dll"
    Private Declare PtrSafe Function XLPyDLLActivateAuto Lib "xlwings64-0.37.8.dll" (ByRef Result As Variant, Optional ByVal Config As String = "", Optional ByVal mode As Long = 1) As Long
#Else
    Private Const DLL_NAME As String = "xlwings32-0.37.8.dll"
    Private Declare PtrSafe Function XLPyDLLActivateAuto Lib "xlwings32-0.37.8.dll" (ByRef Result As Variant, Optional ByVal Config As String = "", Optional ByVal mode As Long = 1) As Long
#End If
Private Declare PtrSafe Function LoadLibrary Lib "KERNEL32" Alias "LoadLibraryA" (ByVal lpLibFileName As String) As Long

Private Const HOW_TO_FIX As String = " Close Excel and run: relxl install. relxl doctor checks the chain."
Private Const FAULT As Long = 1000

Private mPython As Object
' A start can hang for minutes, so a failed one is not tried again for every cell.
Private mStartFault As String

' The formula's result as Python sends it. A fault is raised, with the fix in its description.
Public Function Send(ByVal formulaName As String, ByVal arguments As Variant) As Variant
    Send = Answer("relxl.udfs", formulaName, arguments)
End Function

' The texts that one of relxl/hosts/commands.py gives. Its refusal is raised.
Public Function Request(ByVal commandName As String, ByVal arguments As Variant) As Variant
    Dim reply As String

    reply = Answer("relxl.hosts.excel.commands", commandName, arguments)
    If Left$(reply, 1) = Tag() Then Err.Raise FAULT, "relxl", Mid$(reply, 2)
    Request = Split(reply, Tag())
End Function

Private Function Answer(ByVal moduleName As String, ByVal functionName As String, ByVal arguments As Variant) As Variant
    If mPython Is Nothing Then StartPython
    On Error GoTo Lost
    Answer = Ask(moduleName, functionName, arguments)
    Exit Function
Lost:
    StopPython
    Err.Raise FAULT, "relxl", "relxl's Python was stopped, or took too long. Press Ctrl+Alt+F9 to start it again."
End Function

' Forget a failed start, so that the next formula tries again.
Public Sub ForgetFault()
    mStartFault = ""
End Sub

' No workbook is passed: xlwings would search it for embedded Python code.
Private Function Ask(ByVal moduleName As String, ByVal functionName As String, ByVal arguments As Variant) As Variant
    Ask = mPython.CallUDF(moduleName, functionName, arguments)
End Function

Private Sub StartPython()
    If mStartFault = "" Then mStartFault = TryStart()
    If mStartFault <> "" Then Err.Raise FAULT, "relxl", mStartFault
End Sub

' Empty when the server runs, and otherwise the reason.
Private Function TryStart() As String
    Dim started As Variant
    Dim found As String

    On Error GoTo Failed
    If LoadLibrary(DllFolder() & "\" & DLL_NAME) = 0 Then
        TryStart = "relxl's Python environment was moved or deleted." & HOW_TO_FIX
        Exit Function
    End If
    If XLPyDLLActivateAuto(started, ServerCommand(), 1) <> 0 Then
        ' The DLL leaves its reason where the server would have been.
        TryStart = NotStarted(started & "")
    Else
        Set mPython = started
        found = Ask("relxl.udfs", "RELXL_VERSION", Array())
        If found = BUILT_FOR Then Exit Function
        TryStart = "The add-in was built for relxl " & BUILT_FOR & ", but " & found & " is installed." & HOW_TO_FIX
    End If
    StopPython
    Exit Function
Failed:
    TryStart = NotStarted(Err.Description)
    StopPython
End Function

' The advice comes first, since a cell shows only 255 characters and the reason can be long.
Private Function NotStarted(ByVal reason As String) As String
    NotStarted = "relxl's Python did not start. For the cause, run: relxl doctor. The reason given: "
    NotStarted = NotStarted & Replace(Replace(reason, vbCr, ""), vbLf, " ")
End Function

Private Sub StopPython()
    Dim unused As Variant

    On Error Resume Next
    Set mPython = Nothing
    XLPyDLLActivateAuto unused, ServerCommand(), -1
End Sub
