Attribute VB_Name = "Bridge"
' From a formula to Python, and from its result to cell values.
' relxl/cells/com.py is the other side.
Option Explicit
Option Private Module

' The first refusal or fault since this was last emptied. The Why? button shows it.
Public FirstReason As String
Private mServer As PythonServer

' Only a whole table has its reason beside the error. Beside one value it would spill into the next
' cell, where a test such as >= 1.1 is true of any text.
Public Function Relay(ByVal formulaName As String, ByVal isWholeTable As Boolean, ByVal arguments As Variant) As Variant
    Dim reason As String

    On Error GoTo Failed
    If Not ReadArguments(arguments) Then
        ' Excel calls again once that cell has a value.
        Remember "An argument has not been calculated yet. Press Ctrl+Alt+F9."
        Relay = CVErr(xlErrNA)
        Exit Function
    End If
    Relay = WithLongTexts(WithErrors(Server().Send(formulaName, arguments)))
    Exit Function
Failed:
    reason = Err.Description
    Remember reason
    If isWholeTable Then
        Relay = Array(CVErr(xlErrValue), Left$(reason, 255))
    Else
        Relay = CVErr(xlErrValue)
    End If
End Function

Public Function Server() As PythonServer
    If mServer Is Nothing Then Set mServer = New PythonServer
    Set Server = mServer
End Function

Public Sub AllowRetry()
    If Not mServer Is Nothing Then mServer.ForgetFault
End Sub

Public Function Tag() As String
    Tag = Chr$(31)
End Function

' xlwings sends one cell as a value, one row in one dimension, and anything else in two.
Private Function WithErrors(ByVal result As Variant) As Variant
    Dim r As Long
    Dim c As Long

    If Not IsArray(result) Then
        result = CellOf(result)
    ElseIf HasRows(result) Then
        For r = LBound(result, 1) To UBound(result, 1)
            For c = LBound(result, 2) To UBound(result, 2)
                result(r, c) = CellOf(result(r, c))
            Next c
        Next r
    Else
        For c = LBound(result) To UBound(result)
            result(c) = CellOf(result(c))
        Next c
    End If
    WithErrors = result
End Function

' Excel takes a text of over 255 characters in an array of Strings, but not in one of Variants.
' Python sends such a text only in a result that is all text.
Private Function WithLongTexts(ByVal result As Variant) As Variant
    Dim texts() As String
    Dim r As Long
    Dim c As Long

    If Not HasLongText(result) Then
        WithLongTexts = result
        Exit Function
    End If
    If HasRows(result) Then
        ReDim texts(LBound(result, 1) To UBound(result, 1), LBound(result, 2) To UBound(result, 2))
        For r = LBound(result, 1) To UBound(result, 1)
            For c = LBound(result, 2) To UBound(result, 2)
                texts(r, c) = result(r, c)
            Next c
        Next r
    Else
        ReDim texts(LBound(result) To UBound(result))
        For c = LBound(result) To UBound(result)
            texts(c) = result(c)
        Next c
    End If
    WithLongTexts = texts
End Function

Private Function HasLongText(ByRef result As Variant) As Boolean
    Dim one As Variant

    If Not IsArray(result) Then Exit Function
    For Each one In result
        If VarType(one) <> vbString Then
            HasLongText = False
            Exit Function
        End If
        If Len(one) > 255 Then HasLongText = True
    Next one
End Function

Public Function HasRows(ByRef result As Variant) As Boolean
    On Error Resume Next
    HasRows = UBound(result, 2) >= LBound(result, 2)
End Function

Private Function CellOf(ByVal sent As Variant) As Variant
    Dim parts As Variant

    CellOf = sent
    If VarType(sent) <> vbString Then Exit Function
    If Left$(sent, 1) <> Tag() Then Exit Function
    parts = Split(sent, Tag())
    Remember parts(2)
    Select Case parts(1)
        Case "#NUM!": CellOf = CVErr(xlErrNum)
        Case "#N/A": CellOf = CVErr(xlErrNA)
        Case Else: CellOf = CVErr(xlErrValue)
    End Select
End Function

Private Sub Remember(ByVal reason As String)
    If FirstReason = "" Then FirstReason = reason
End Sub
