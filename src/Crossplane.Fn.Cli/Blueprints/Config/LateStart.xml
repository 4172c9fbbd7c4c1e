<!-- For the Native AOT compiler. SchemaLibrary.cs says why. -->
<linker>
  <assembly fullname="JsonSchema.Net">
    <type fullname="&lt;Module&gt;">
      <method signature="System.Void .cctor()" body="stub" />
    </type>
  </assembly>
</linker>
