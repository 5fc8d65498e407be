; Inno Setup's recipe, which bundle.py runs. Untried.

[Setup]
AppName=Hinterland
AppVersion={#Version}
DefaultDirName={autopf}\Hinterland
DisableProgramGroupPage=yes
PrivilegesRequired=lowest
PrivilegesRequiredOverridesAllowed=dialog
ArchitecturesInstallIn64BitMode=x64compatible
ChangesAssociations=yes
SetupIconFile=..\..\build\hinterland.ico
UninstallDisplayIcon={app}\hinterland-window.exe
OutputDir=..\..\dist

[InstallDelete]
Type: filesandordirs; Name: "{app}\_internal"

[Files]
Source: "..\..\dist\Hinterland\*"; DestDir: "{app}"; Flags: recursesubdirs ignoreversion

[Icons]
Name: "{autoprograms}\Hinterland"; Filename: "{app}\hinterland-window.exe"

[Registry]
Root: HKA; Subkey: "Software\Classes\.hinterland"; ValueType: string; ValueData: "Hinterland.Project"; Flags: uninsdeletekey
Root: HKA; Subkey: "Software\Classes\Hinterland.Project"; ValueType: string; ValueData: "Hinterland project"; Flags: uninsdeletekey
Root: HKA; Subkey: "Software\Classes\Hinterland.Project\DefaultIcon"; ValueType: string; ValueData: "{app}\hinterland-window.exe,0"
Root: HKA; Subkey: "Software\Classes\Hinterland.Project\shell\open\command"; ValueType: string; ValueData: """{app}\hinterland-window.exe"" open ""%1"""
