<!--
  KubernetesClient's constructor sets up a serializer for every built-in kind, which ApiClient never uses. Without these
  two methods the Native AOT compiler leaves all those models out, and they are a large part of the program and its memory.
-->
<linker>
  <assembly fullname="KubernetesClient.Aot">
    <type fullname="k8s.KubernetesJson">
      <method signature="System.Void .cctor()" body="stub" />
      <method signature="System.Void AddJsonOptions(System.Action`1&lt;System.Text.Json.JsonSerializerOptions&gt;)" body="stub" />
    </type>
  </assembly>
</linker>
