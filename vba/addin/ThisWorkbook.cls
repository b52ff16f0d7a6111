' Passes Excel's events to the Opening module.
Option Explicit

Private WithEvents Host As Application

' Choosing End after Esc resets the project, and Host with it. Each button listens again.
Public Sub Listen()
    Set Host = Application
End Sub

Private Sub Workbook_Open()
    Dim book As Workbook

    Listen
    For Each book In Application.Workbooks
        Opened book
    Next book
End Sub

Private Sub Host_WorkbookOpen(ByVal Wb As Workbook)
    Opened Wb
End Sub

Private Sub Host_WorkbookActivate(ByVal Wb As Workbook)
    Activated Wb
End Sub
